#pragma once

#include "base/mapped_text.h"

namespace shaderbake::compose {

/// Moves each #extension ahead of all code, as browsers demand, under a copy of the conditionals that it stood in.
MappedText hoistExtensions(const MappedText& text);

} // namespace shaderbake::compose
