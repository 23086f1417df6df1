#pragma once

#include "glsl/language.h"
#include "glsl/token.h"

namespace shaderbake::glsl {

struct MissingFeature {
    Token token;
    std::string what;
    /// The first version of the same family that has it.
    Version since;
};

/// The first use of each type, operator and built-in that came after `version`.
/// A compiler would call most of them syntax errors or undeclared names.
std::vector<MissingFeature> findMissingFeatures(Tokens code, Version version);

} // namespace shaderbake::glsl
