#include "target/target.h"

namespace shaderbake {
namespace {

std::string whyNoVulkanStage(glsl::Stage, const TargetVersions&) {
    return {};
}

ApiLimits vulkanLimits(glsl::Stage, const TargetVersions&) {
    return {"Vulkan",
            false,
            {.samplers = 16,
             .uniformBlocks = 12,
             .storageBuffers = 4,
             .images = 4,
             .blockBytes = 16384,
             .attributes = portableAttributeSlots,
             .attributeLocations = portableAttributeSlots,
             .varyings = 16,
             .colors = 4,
             .groupWidth = 128,
             .groupHeight = 128,
             .groupDepth = 64,
             .invocations = 128,
             .sharedBytes = 16384}};
}

} // namespace

const TargetInfo spirvTarget{.name = "spirv",
                             .extension = ".spv",
                             .language = "SPIR-V",
                             .whyNoStage = whyNoVulkanStage,
                             .limitsOf = vulkanLimits,
                             .isBinary = true};

} // namespace shaderbake
