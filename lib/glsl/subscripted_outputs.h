#pragma once

#include "glsl/unit.h"

namespace shaderbake::glsl {

/// GLSL ES 3 allows only a constant subscript on a fragment output, be it an array or a vector. Makes `code`, which is
/// the written stage, use an ordinary variable in place of each output that has another subscript.
/// Returns the statements that copy those variables out, to be run after main.
std::string redirectSubscriptedOutputs(std::vector<Token>& code, Unit& unit);

} // namespace shaderbake::glsl
