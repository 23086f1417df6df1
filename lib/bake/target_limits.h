#pragma once

#include "bake/options.h"
#include "program/program.h"

namespace shaderbake {

/// Reports stages that a target has no place for.
void checkStageKinds(const Program& program, const BakeOptions& options, Diagnostics& diagnostics);

/// A linked stage, for checkTargetLimits.
struct StageUsage {
    const Program& program;
    Stage stage;
    const glsl::Interface& io;
    std::span<const glsl::Placement> placements;
};

/// An error past what a target allows at all, and a warning past what it guarantees on every device.
void checkTargetLimits(const StageUsage& usage, Target target, const BakeOptions& options, Diagnostics& diagnostics);

} // namespace shaderbake
