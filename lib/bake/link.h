// Our own check that stages agree. glslang's linker lets an unfed input pass, and numbers each stage's varyings apart.
#pragma once

#include "bake/layout.h"

namespace shaderbake {

/// One stage of the permutation being linked.
struct LinkingStage {
    Stage stage;
    /// Null if the stage could not be read; its neighbours are then checked without it.
    const std::vector<glsl::Variable>* variables;
    /// The result: one for each variable.
    std::vector<glsl::Placement> placements{};
};

/// The output among `candidates` that has the location of `input`, or else its name. Null if there is none.
const glsl::Variable* findFeeder(const glsl::Variable& input, const std::vector<glsl::Variable>& candidates);
/// Whether their types agree.
bool canFeed(const glsl::Variable& output, const glsl::Variable& input);

/// Only varyings that are both declared and read get a location, and the two stages get the same list.
/// Where they qualify a varying or a uniform differently, the placements say what makes them agree.
void linkStages(std::span<LinkingStage> stages, const Layout& layout, glsl::Dialect dialect, Diagnostics& diagnostics);

} // namespace shaderbake
