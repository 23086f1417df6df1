#pragma once

#include "base/mapped_text.h"

namespace shaderbake::compose {

/// The three texts in order. The source calls the functions of `declarations`, and they may in turn use what only the
/// source declares: such a function leaves a prototype behind and has its body after the source.
MappedText joinWithLateBodies(const MappedText& modules, const MappedText& declarations, const MappedText& source);

} // namespace shaderbake::compose
