// What drivers refuse in one stage, and glslang lets pass.
#pragma once

#include "glsl/unit.h"
#include "program/engine_build.h"

namespace shaderbake::verdict {

/// `variables` are empty if the stage's declarations could not be read.
void checkStage(const EngineStage& stage, Platform platform, std::span<const glsl::Variable> variables,
                Diagnostics& diagnostics);

} // namespace shaderbake::verdict
