#pragma once

#include "bake/lowering.h"

namespace shaderbake {

/// Warns of what bakes, but loses some of its meaning in a target or runs on only some of the target's devices.
/// It looks at tokens and not at compiled code, so that the warnings come back when the stage is in the cache.
void reportCaveats(const LoweredStage& stage, const BakeOptions& options, Diagnostics& diagnostics);

} // namespace shaderbake
