#pragma once

#include "glsl/unit.h"

namespace shaderbake::glsl {

struct MissingFeature {
    Token token;
    std::string what;
    /// The first version that has it: of the same family, if any of those does.
    Version since;
};

/// The first use of each type, operator and built-in that came after `version`.
/// A compiler would call most of them syntax errors or undeclared names.
std::vector<MissingFeature> findMissingFeatures(Tokens code, Version version);

/// What keeps the unit's version from declaring this uniform, input or output.
std::optional<MissingFeature> findMissingFeature(const Declaration& declaration, const Variable& variable,
                                                 const Unit& unit);

/// Whether a version of GLSL ES has this sampler or image type without an extension. True for any other type.
bool hasOpaqueType(Version embedded, std::string_view type);

} // namespace shaderbake::glsl
