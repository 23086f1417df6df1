#include "compile/webgpu.h"

#include "compile/legalize.h"

namespace shaderbake {
namespace spirv {

SpirvWords withSamplersSplit(const SpirvWords& words, const CompileJob& job, std::vector<CompileFault>&) {
    SpirvWords module = words;
    rebind(module, job.slots);
    return module;
}

} // namespace spirv

void prepareForWgsl(const StageModules& modules, const CompileJob& job, CompileResult& result) {
    result.objects.push_back(
        {Target::Wgsl, bytesOf(spirv::withSamplersSplit(modules.optimized, job, result.faults)), "main"});
}

} // namespace shaderbake
