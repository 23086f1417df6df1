#pragma once

#include "base/diagnostic.h"
#include "glsl/token.h"

namespace shaderbake::glsl {

/// False after reporting what glslang would refuse without naming the cause: characters beyond ASCII, of which it
/// quotes single bytes, and brackets so deep that its parser runs out of stack.
bool isLegible(Tokens code, const MappedText& source, Diagnostics& diagnostics);

} // namespace shaderbake::glsl
