#pragma once

#include "render/frame.h"

namespace shaderbake::render {

/// Null if the call has no such stage.
const Shader* findShader(const DrawCall& call, glsl::Stage stage);

/// Binds the call's mesh, and a pipeline of its shaders and render state for drawing into `targets`.
void bindPipeline(Frame& frame, const DrawCall& call, std::span<const Target> targets, VkRenderPass pass,
                  VkPipelineLayout layout);

} // namespace shaderbake::render
