// The steps of compile(). Each adds to the faults if it fails.
#pragma once

#include "compile/job.h"

namespace shaderbake {

using SpirvWords = std::vector<std::uint32_t>;

enum class LineNumbers { Drop, Keep };

/// Empty for OpenGL GLSL, which is only checked.
SpirvWords compileGlsl(const CompileJob& job, LineNumbers lines, std::vector<CompileFault>& faults);

SpirvWords optimize(const SpirvWords& module, const CompileJob& job, std::vector<CompileFault>& faults);
void validate(const SpirvWords& module, std::vector<CompileFault>& faults);
UsedSlots findUsedSlots(const SpirvWords& module);

struct StageModules {
    SpirvWords unoptimized{}, optimized{};
};

/// Each adds its object, and the buffers that it needs beside the author's.
void translateToMsl(const StageModules& modules, const CompileJob& job, CompileResult& result);
void translateToHlsl(const StageModules& modules, const CompileJob& job, CompileResult& result);

} // namespace shaderbake
