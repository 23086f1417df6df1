#pragma once

#include "formats/jme/axes.h"

namespace shaderbake::jme {

/// What classic and node techniques have in common: all but stages, axes and language.
Program startProgram(const MaterialDefinition& material, const Technique& technique);

/// What stands for a technique whose stages cannot be put together. It has the parameters that -D may name.
Program brokenProgram(Program started, const Technique& technique);

/// Gives a program the stages that were generated from nodes, and their dialect.
void setNodeStages(Program& program, std::span<const StageSource> generated, const Technique& technique);

/// The parameters that the Defines block binds.
std::vector<MacroParameter> boundParameters(const Technique& technique);

/// For a technique with VertexShader and FragmentShader lines. Nothing after reporting why not.
std::optional<Program> classicProgram(const MaterialDefinition& material, const Technique& technique,
                                      ShaderFiles& shaders, const Context& context);

} // namespace shaderbake::jme
