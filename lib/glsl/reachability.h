#pragma once

#include "glsl/scopes.h"

namespace shaderbake::glsl {

/// For each token, whether it can run: it is outside all functions, or in one that main may call.
/// Calls are followed by name, so a call reaches every overload.
std::vector<bool> findReachable(Tokens code, const Names& names);

} // namespace shaderbake::glsl
