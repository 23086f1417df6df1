#pragma once

#include "glsl/unit.h"
#include "program/program.h"

namespace shaderbake {

/// Warns of each uniform in use that the engine knows, and yet will not give a value.
void checkProvidedUniforms(std::span<const ProvidedUniform> provided, std::span<const glsl::Variable> variables,
                           Diagnostics& diagnostics);

} // namespace shaderbake
