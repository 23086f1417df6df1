// What WebGPU lacks of Vulkan.
#pragma once

#include "compile/spirv_module.h"

namespace shaderbake::spirv {

/// With a texture and a sampler in place of each combined one, and with each slot's set and bindings.
SpirvWords withSamplersSplit(const SpirvWords& words, const CompileJob& job, std::vector<CompileFault>& faults);

} // namespace shaderbake::spirv
