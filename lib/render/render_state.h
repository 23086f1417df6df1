// jMonkeyEngine's render state in Vulkan's terms. Private to this folder.
#pragma once

#include "render/gpu.h"

namespace shaderbake::render {

struct FixedState {
    VkPipelineRasterizationStateCreateInfo raster;
    VkPipelineDepthStencilStateCreateInfo depth;
    VkPipelineColorBlendAttachmentState blend;
};

/// Throws DrawError for a value that its key does not take, or that the device cannot do.
FixedState fixedStateOf(const std::map<std::string, std::string>& renderState, const Gpu& gpu);

} // namespace shaderbake::render
