#pragma once

#include "glsl/scopes.h"

namespace shaderbake::glsl {

/// Whether the name at `index` is assigned to, stepped, or passed for an `out` or `inout` parameter of any overload.
bool mayBeWrittenAt(Tokens code, const Names& names, std::size_t index);

} // namespace shaderbake::glsl
