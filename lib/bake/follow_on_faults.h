// A stage with a faulty declaration is still compiled, with a guess in its place, so that its other faults show.
#pragma once

#include "bake/lowering.h"

namespace shaderbake {

/// Whether analysing and lowering a stage found no error, or only those in declarations.
bool canStillCompile(const Diagnostics& faults);

/// The compiler's faults, less those that a faulty declaration may have caused.
std::vector<CompileFault> withoutFollowOnFaults(std::vector<CompileFault> faults, const LoweredStage& stage);

} // namespace shaderbake
