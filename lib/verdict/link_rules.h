// Whether OpenGL would link the stages of a program. glslang's linker lets most of these faults pass.
#pragma once

#include "glsl/unit.h"
#include "program/engine_build.h"

namespace shaderbake::verdict {

struct CompiledStage {
    glsl::Stage stage;
    glsl::Version version;
    /// Null if its declarations could not be read. Its neighbours are then checked without it.
    const std::vector<glsl::Variable>* variables;
};

/// `stages` are in pipeline order.
void checkLinking(std::span<const CompiledStage> stages, const EngineBuild& build, Diagnostics& diagnostics);

} // namespace shaderbake::verdict
