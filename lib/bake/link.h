// Our own check that stages agree. glslang's linker lets an unfed input pass, and numbers each stage's varyings apart.
#pragma once

#include "bake/layout.h"

namespace shaderbake {

struct StageInterface {
    Stage stage;
    /// Null if the stage has errors of its own; its neighbours are then checked without it.
    const std::vector<glsl::Variable>* variables;
};

/// For each stage, a Placement for each variable. Only varyings that are both declared and read get a location,
/// and the two stages get the same list.
std::vector<std::vector<glsl::Placement>> linkStages(std::span<const StageInterface> stages, const Layout& layout,
                                                     Diagnostics& diagnostics);

} // namespace shaderbake
