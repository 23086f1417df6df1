#include "render/pipeline.h"

#include "render/descriptors.h"
#include "render/render_state.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

namespace shaderbake::render {
namespace {

VkPipelineShaderStageCreateInfo stageOf(Frame& frame, const Shader& shader) {
    constexpr std::uint32_t magic = 0x07230203, headerWords = 5;
    Words code(shader.spirv.size() / 4 + 1);
    std::memcpy(code.data(), shader.spirv.data(), shader.spirv.size());
    if (shader.spirv.size() % 4 != 0 || code.size() <= headerWords || code[0] != magic)
        throw DrawError(fmt::format("the {} stage is not SPIR-V", nameOf(shader.stage)));
    auto module = tagged<VkShaderModuleCreateInfo>(VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    module.codeSize = shader.spirv.size();
    module.pCode = code.data();

    auto stage = tagged<VkPipelineShaderStageCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO);
    stage.stage = stageBitOf(shader.stage);
    stage.module = frame.make(frame.gpu.vkCreateShaderModule, frame.gpu.vkDestroyShaderModule, module);
    stage.pName = shader.entryPoint.c_str();
    return stage;
}

VkPrimitiveTopology topologyOf(const Gpu& gpu, const DrawCall& call) {
    const bool tessellates = findShader(call, glsl::Stage::TessControl) != nullptr;
    const std::uint32_t size = call.mesh.verticesPerPrimitive;
    if (size == 0 || size > (tessellates ? gpu.properties.limits.maxTessellationPatchSize : 3))
        throw DrawError(fmt::format("cannot draw primitives of {} vertices", size));
    if (tessellates)
        return VK_PRIMITIVE_TOPOLOGY_PATCH_LIST;
    return std::array{VK_PRIMITIVE_TOPOLOGY_POINT_LIST, VK_PRIMITIVE_TOPOLOGY_LINE_LIST,
                      VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST}[size - 1];
}

std::vector<VkVertexInputAttributeDescription> bindMesh(Frame& frame, const DrawCall& call) {
    const Gpu& gpu = frame.gpu;
    const Vertices vertices = packVertices(call.mesh, findShader(call, glsl::Stage::Vertex)->reflection.inputs);
    std::vector<VkVertexInputAttributeDescription> attributes;
    for (const auto& [location, scalar] : vertices.slots) {
        if (location >= gpu.properties.limits.maxVertexInputAttributes)
            throw DrawError(fmt::format("an attribute is at location {}, and this device has only {}", location,
                                        gpu.properties.limits.maxVertexInputAttributes));
        attributes.push_back({location, 0, formatOf(scalar), count32(attributes) * 16});
    }
    const VkDeviceSize start = 0;
    const HostBuffer buffer = frame.buffer(vertices.words, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    gpu.vkCmdBindVertexBuffers(frame.commands, 0, 1, &buffer.handle, &start);
    gpu.vkCmdBindIndexBuffer(frame.commands, frame.buffer(call.mesh.indices, VK_BUFFER_USAGE_INDEX_BUFFER_BIT).handle,
                             0, VK_INDEX_TYPE_UINT32);
    return attributes;
}

std::vector<VkPipelineColorBlendAttachmentState> blendsFor(std::span<const Target> targets,
                                                           const VkPipelineColorBlendAttachmentState& wanted) {
    std::vector<VkPipelineColorBlendAttachmentState> blends(targets.empty() ? 0 : targets.back().location + 1);
    for (const Target& target : targets) {
        auto& blend = blends[target.location] = wanted;
        if (target.type.isInteger())
            blend.blendEnable = VK_FALSE;
        // Vulkan leaves the channels that an output lacks undefined.
        blend.colorWriteMask &= (1U << target.type.rows) - 1;
    }
    return blends;
}

} // namespace

const Shader* findShader(const DrawCall& call, glsl::Stage stage) {
    const auto found = std::ranges::find(call.shaders, stage, &Shader::stage);
    return found == call.shaders.end() ? nullptr : &*found;
}

void bindPipeline(Frame& frame, const DrawCall& call, std::span<const Target> targets, VkRenderPass pass,
                  VkPipelineLayout layout) {
    const Gpu& gpu = frame.gpu;
    const FixedState fixed = fixedStateOf(call.renderState, gpu);
    std::vector<VkPipelineShaderStageCreateInfo> stages;
    stages.reserve(call.shaders.size());
    for (const Shader& shader : call.shaders)
        stages.push_back(stageOf(frame, shader));

    const auto attributes = bindMesh(frame, call);
    const VkVertexInputBindingDescription binding{0, count32(attributes) * 16, VK_VERTEX_INPUT_RATE_VERTEX};
    auto input =
        tagged<VkPipelineVertexInputStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO);
    input.vertexBindingDescriptionCount = 1;
    input.pVertexBindingDescriptions = &binding;
    input.vertexAttributeDescriptionCount = count32(attributes);
    input.pVertexAttributeDescriptions = attributes.data();
    auto assembly =
        tagged<VkPipelineInputAssemblyStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO);
    assembly.topology = topologyOf(gpu, call);

    auto origin = tagged<VkPipelineTessellationDomainOriginStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_DOMAIN_ORIGIN_STATE_CREATE_INFO);
    origin.domainOrigin = VK_TESSELLATION_DOMAIN_ORIGIN_LOWER_LEFT;
    auto tessellation =
        tagged<VkPipelineTessellationStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_STATE_CREATE_INFO);
    tessellation.pNext = &origin;
    tessellation.patchControlPoints = call.mesh.verticesPerPrimitive;

    const VkViewport viewport{0, 0, static_cast<float>(call.width), static_cast<float>(call.height), 0, 1};
    const VkRect2D scissor{{0, 0}, {call.width, call.height}};
    auto view = tagged<VkPipelineViewportStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO);
    view.viewportCount = view.scissorCount = 1;
    view.pViewports = &viewport;
    view.pScissors = &scissor;
    auto samples =
        tagged<VkPipelineMultisampleStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO);
    samples.rasterizationSamples = VK_SAMPLE_COUNT_1_BIT;
    const auto blends = blendsFor(targets, fixed.blend);
    auto blend = tagged<VkPipelineColorBlendStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO);
    blend.attachmentCount = count32(blends);
    blend.pAttachments = blends.data();

    auto info = tagged<VkGraphicsPipelineCreateInfo>(VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO);
    info.stageCount = count32(stages);
    info.pStages = stages.data();
    info.pVertexInputState = &input;
    info.pInputAssemblyState = &assembly;
    info.pTessellationState = &tessellation;
    info.pViewportState = &view;
    info.pRasterizationState = &fixed.raster;
    info.pMultisampleState = &samples;
    info.pDepthStencilState = &fixed.depth;
    info.pColorBlendState = &blend;
    info.layout = layout;
    info.renderPass = pass;
    VkPipeline pipeline{};
    check(gpu.vkCreateGraphicsPipelines(gpu.device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline), "link the shaders");
    gpu.vkCmdBindPipeline(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, frame.own(pipeline, gpu.vkDestroyPipeline));
}

} // namespace shaderbake::render
