#pragma once

#include "compile/job.h"

#include <spirv-tools/libspirv.h>

namespace shaderbake {

inline spv_target_env environmentOf(const CompileJob& job) {
    constexpr std::array environments{SPV_ENV_VULKAN_1_0, SPV_ENV_VULKAN_1_1, SPV_ENV_VULKAN_1_2, SPV_ENV_VULKAN_1_3};
    return environments.at(job.options.vulkanVersion % 10);
}

} // namespace shaderbake
