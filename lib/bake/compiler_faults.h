#pragma once

#include "bake/lowering.h"

namespace shaderbake {

/// Puts the compiler's complaints at the author's file and line, in the author's names, without those that only follow
/// from others.
void reportCompilerFaults(std::span<const CompileFault> faults, const LoweredStage& stage, Diagnostics& diagnostics);

} // namespace shaderbake
