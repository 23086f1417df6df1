#pragma once

#include "base/mapped_text.h"

namespace shaderbake::compose {

/// Concatenates the three texts. GLSL wants names declared before use, yet the source calls the functions of
/// `declarations` and these may use names from the source. Such a function is replaced by its prototype, and its
/// definition is moved to the end.
MappedText joinWithLateBodies(const MappedText& modules, const MappedText& declarations, const MappedText& source);

} // namespace shaderbake::compose
