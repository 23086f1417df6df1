#pragma once

#include "glsl/scopes.h"
#include "glsl/writer.h"

namespace shaderbake::glsl {

/// The type of the first argument of the call at `call`: a variable, an element or a member.
std::string_view samplerTypeOf(Tokens code, const Names& names, std::size_t call);

struct LegacyLookup {
    std::string name;
    std::vector<std::string_view> extensions{};
    /// A vec4, where the modern one gives a float.
    bool givesVector = false;
};

/// What a legacy version calls texture, textureLod and the like for that type of sampler, if it has them.
std::optional<LegacyLookup> legacyLookup(std::string_view modern, std::string_view sampler, Version version,
                                         Stage stage);

/// Takes built-ins back to GLSL 1.10, 1.20 or ES 100: texture to texture2D or textureCube by the sampler's type,
/// and so on. `code` must declare its samplers. Returns the extensions that the result needs.
std::vector<Extension> useLegacyBuiltins(std::vector<Token>& code, Unit& unit, const MappedText& source,
                                         Diagnostics& diagnostics);

} // namespace shaderbake::glsl
