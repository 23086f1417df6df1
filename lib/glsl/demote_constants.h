// Takes `const` off declarations that a compiler would not accept as constant. The values stay the same.
#pragma once

#include "glsl/token.h"

namespace shaderbake::glsl {

enum class ConstantScopes { Global, GlobalAndLocal };

/// Drivers fold every built-in call on constants, but glslang does not fold transpose, the packing functions and some
/// others. This demotes the constants that need one, directly or not. The tokens are erased in place.
/// Returns whether there were any.
bool demoteUnfoldedConstants(std::span<Token> code, ConstantScopes scopes);

/// Demotes the local constants that are made from a const parameter, directly or not.
void demoteConstantsOfParameters(std::span<Token> code);

} // namespace shaderbake::glsl
