#pragma once

#include "glsl/writer.h"

namespace shaderbake::glsl {

/// Takes built-ins back to GLSL 1.10, 1.20 or ES 100: texture to texture2D or textureCube by the sampler's type,
/// and so on. `code` must declare its samplers. Returns the extensions that the result needs.
std::vector<Extension> useLegacyBuiltins(std::vector<Token>& code, Unit& unit, const MappedText& source,
                                         Diagnostics& diagnostics);

} // namespace shaderbake::glsl
