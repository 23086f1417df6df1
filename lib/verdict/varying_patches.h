#pragma once

#include "program/engine_build.h"

namespace shaderbake::verdict {

/// For an engine that patches varyings: gives `earlier` an output for each input that `later` reads, where it has none
/// or one of another size. The result compiles and links as the engine's does, but converts nothing.
/// Returns whether it changed anything.
bool patchVaryings(EngineStage& earlier, const EngineStage& later);

} // namespace shaderbake::verdict
