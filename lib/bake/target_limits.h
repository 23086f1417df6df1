#pragma once

#include "bake/layout.h"
#include "program/target.h"

namespace shaderbake {

/// Reports stages that a target has no place for.
void checkStageKinds(const Program& program, std::span<const Target> targets, glsl::Version glslVersion,
                     Diagnostics& diagnostics);

/// Samplers, varyings, attributes, outputs and block sizes: an error past what a target allows at all,
/// and a warning past what it guarantees on every device.
void checkTargetLimits(const Program& program, Stage stage, std::span<const glsl::Variable> variables,
                       std::span<const glsl::Placement> placements, std::span<const Target> targets,
                       Diagnostics& diagnostics);

} // namespace shaderbake
