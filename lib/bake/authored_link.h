// Linking for Vulkan's GLSL, whose stages meet by the locations that the author gave.
#pragma once

#include "bake/link.h"
#include "compile/job.h"

namespace shaderbake {

/// Every input and output gets a location: its own, or else that of its namesake in the next stage, or a free one.
/// Stages that disagree get only a warning, since an engine is free to pair its modules otherwise.
void linkAsAuthored(std::span<LinkingStage> stages, const Layout& layout, Diagnostics& diagnostics);

/// What the translations of one of these linked stages must do to its varyings.
std::vector<VaryingFix> fixVaryings(std::span<const LinkingStage> stages, std::size_t index,
                                    std::span<const Target> targets);

} // namespace shaderbake
