// Which words GLSL claims, and since when.
#pragma once

#include "glsl/language.h"

namespace shaderbake::glsl {

/// Storage, interpolation, precision and memory qualifiers.
bool isQualifier(std::string_view word);
bool isPrecision(std::string_view word);
/// Words of statements, such as if and return.
bool isControlWord(std::string_view word);

/// A word that was free for authors in GLSL 1.10 or ES 100 and that `dialect` reserves.
bool isLaterKeyword(std::string_view word, Dialect dialect);
/// A built-in function that GLSL 1.10 and ES 100 lack and that `version` has.
bool isLaterFunction(std::string_view word, Version version);
/// A built-in function of every version.
bool isOriginalFunction(std::string_view word);

} // namespace shaderbake::glsl
