#pragma once

#include "formats/jme/axes.h"

namespace shaderbake::jme {

/// What classic and node techniques have in common: all but stages, axes and language.
Program startProgram(const MaterialDefinition& material, const Technique& technique);

/// The parameters that the Defines block binds.
std::vector<MacroParameter> boundParameters(const Technique& technique);

/// For a technique with VertexShader and FragmentShader lines. Nothing after reporting why not.
std::optional<Program> classicProgram(const MaterialDefinition& material, const Technique& technique,
                                      ShaderFiles& shaders, const Context& context);

} // namespace shaderbake::jme
