// The steps of compile(). Each adds to `faults` if it fails.
#pragma once

#include "compile/job.h"

namespace shaderbake {

using SpirvWords = std::vector<std::uint32_t>;

/// Empty for OpenGL GLSL, which is only checked.
SpirvWords compileGlsl(const CompileJob& job, std::vector<CompileFault>& faults);

void optimize(SpirvWords& module, const CompileJob& job, std::vector<CompileFault>& faults);
void validate(const SpirvWords& module, std::vector<CompileFault>& faults);
UsedSlots findUsedSlots(const SpirvWords& module);

/// For those of the job's targets that are MSL or HLSL.
std::vector<CompiledObject> translate(const SpirvWords& module, const CompileJob& job,
                                      std::vector<CompileFault>& faults);

} // namespace shaderbake
