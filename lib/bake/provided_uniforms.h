#pragma once

#include "glsl/unit.h"
#include "program/program.h"

namespace shaderbake {

/// Warns of what runs but is never fed: a uniform or attribute in use that the engine will not give a value, and a
/// position that the rasteriser does not get.
void checkProvidedUniforms(const Program& program, Stage stage, const glsl::Interface& io, Diagnostics& diagnostics);

} // namespace shaderbake
