// The steps of compile(). Each adds to the faults if it fails.
#pragma once

#include "compile/job.h"

namespace shaderbake {

using SpirvWords = std::vector<std::uint32_t>;

inline std::string bytesOf(const SpirvWords& module) {
    return {reinterpret_cast<const char*>(module.data()), module.size() * sizeof(std::uint32_t)};
}

enum class LineNumbers { Drop, Keep };

/// Empty for OpenGL GLSL, which is only checked.
SpirvWords compileGlsl(const CompileJob& job, LineNumbers lines, std::vector<CompileFault>& faults);

SpirvWords optimize(const SpirvWords& module, const CompileJob& job, std::vector<CompileFault>& faults);
void validate(const SpirvWords& module, const CompileJob& job, std::vector<CompileFault>& faults);
UsedSlots findUsedSlots(const SpirvWords& module);

/// `module` must still have its names.
CompiledInterface reflectInterface(const SpirvWords& words, const CompileJob& job);

/// Gives each resource its slot's Vulkan set and binding.
void rebind(SpirvWords& module, std::span<const ResourceSlots> slots);

/// Makes the lines of a module that was compiled with them lead to the author's files, which it then holds.
SpirvWords withAuthorsSource(const SpirvWords& module, const DebugInfo& debug);

struct StageModules {
    SpirvWords unoptimized{}, optimized{};
};

/// Each adds its object, and the buffers that it needs beside the author's.
void translateToMsl(const StageModules& modules, const CompileJob& job, CompileResult& result);
void translateToHlsl(const StageModules& modules, const CompileJob& job, CompileResult& result);
void translateToGlsl(const StageModules& modules, const CompileJob& job, CompileResult& result);
/// Its object is SPIR-V that WGSL can express, for naga.
void prepareForWgsl(const StageModules& modules, const CompileJob& job, CompileResult& result);

} // namespace shaderbake
