#pragma once

#include "render/frame.h"

namespace shaderbake::render {

/// Uploads every block and texture that the shaders reflect and binds them as set 0. Gives the layout of that set.
VkPipelineLayout bindResources(Frame& frame, const DrawCall& call);

VkShaderStageFlagBits stageBitOf(glsl::Stage stage);

/// Throws DrawError if the image is empty, too large, or not the size that it claims.
void checkImage(const Image& image, std::string_view name);

} // namespace shaderbake::render
