#include "render/device.h"

#include "render/descriptors.h"
#include "render/pipeline.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace shaderbake::render {
namespace {

/// The members of a block can be spelt in many ways; the linker has compared them by structure.
bool isSameType(const StageVariable& output, const StageVariable& input) {
    return output.type == input.type || (output.type.starts_with('{') && input.type.starts_with('{'));
}

/// Vulkan would draw nonsense and say nothing.
void checkVaryings(const DrawCall& call) {
    std::span<const StageVariable> written;
    for (const glsl::Stage stage : glsl::openGlStages) {
        const Shader* shader = findShader(call, stage);
        if (!shader)
            continue;
        for (const StageVariable& input : shader->reflection.inputs) {
            const auto output = std::ranges::find(written, input.location, &StageVariable::location);
            if (output != written.end() && !isSameType(*output, input))
                throw DrawError(fmt::format("the {} stage reads {} {} where the one before writes {} {}", nameOf(stage),
                                            input.type, input.name, output->type, output->name));
        }
        written = shader->reflection.outputs;
    }
}

void checkCall(const Gpu& gpu, const DrawCall& call) {
    using enum glsl::Stage;
    const auto has = [&](glsl::Stage stage) { return findShader(call, stage) != nullptr; };
    checkDrawSize(call.width, call.height);
    if (!has(Vertex) || has(Compute))
        throw DrawError("a draw needs a vertex stage, and cannot have a compute stage");
    if (has(TessControl) != has(TessEvaluation))
        throw DrawError("a draw needs both tessellation stages or neither");
    if ((has(TessControl) && !gpu.features.tessellationShader) || (has(Geometry) && !gpu.features.geometryShader))
        throw DrawError("this device lacks geometry or tessellation shaders");
    for (const Shader& shader : call.shaders)
        if (findShader(call, shader.stage) != &shader)
            throw DrawError(fmt::format("a draw cannot have two {} stages", nameOf(shader.stage)));
    checkVaryings(call);
    if (!call.backdrop.texels.empty())
        checkImage(call.backdrop, "backdrop");
}

/// With no images yet.
std::vector<Target> targetsOf(const Gpu& gpu, const DrawCall& call) {
    std::vector<Target> targets;
    const Shader* fragment = findShader(call, glsl::Stage::Fragment);
    if (!fragment)
        return targets;
    for (const StageVariable& output : fragment->reflection.outputs) {
        for (std::uint32_t element = 0; element < std::max(output.arraySize, 1U); ++element) {
            if (output.location + element >= gpu.properties.limits.maxColorAttachments)
                throw DrawError(fmt::format("output '{}' is past this device's {} targets", output.name,
                                            gpu.properties.limits.maxColorAttachments));
            targets.push_back({output.arraySize > 0 ? fmt::format("{}[{}]", output.name, element) : output.name,
                               output.location + element, valueTypeOf(output.type, output.name)});
        }
    }
    std::ranges::sort(targets, {}, &Target::location);
    return targets;
}

/// One for each target, then depth.
std::vector<DeviceImage> attachmentsFor(Frame& frame, const DrawCall& call, std::span<const Target> targets) {
    const Image clear = Image::filled(1, 1, call.clear);
    std::vector<DeviceImage> attachments;
    for (const Target& target : targets)
        attachments.push_back(
            frame.image({.width = call.width, .height = call.height, .scalar = target.type.scalar},
                        VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                        target.type.isInteger() || call.backdrop.texels.empty() ? clear : call.backdrop));
    attachments.push_back(frame.image({.width = call.width, .height = call.height, .isDepth = true},
                                      VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, Image::filled(1, 1, {1})));
    return attachments;
}

VkRenderPass passFor(Frame& frame, std::span<const Target> targets, std::span<const DeviceImage> attachments) {
    constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
    std::vector<VkAttachmentDescription> descriptions;
    for (const DeviceImage& attachment : attachments)
        descriptions.push_back({0, attachment.shape.format(), VK_SAMPLE_COUNT_1_BIT, VK_ATTACHMENT_LOAD_OP_LOAD,
                                VK_ATTACHMENT_STORE_OP_STORE, VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                VK_ATTACHMENT_STORE_OP_DONT_CARE, general, general});
    std::vector<VkAttachmentReference> colours;
    for (std::uint32_t index = 0; index < targets.size(); ++index) {
        colours.resize(targets[index].location, {VK_ATTACHMENT_UNUSED, general});
        colours.push_back({index, general});
    }
    const VkAttachmentReference depth{count32(targets), general};

    VkSubpassDescription subpass{};
    subpass.colorAttachmentCount = count32(colours);
    subpass.pColorAttachments = colours.data();
    subpass.pDepthStencilAttachment = &depth;
    auto info = tagged<VkRenderPassCreateInfo>(VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO);
    info.attachmentCount = count32(descriptions);
    info.pAttachments = descriptions.data();
    info.subpassCount = 1;
    info.pSubpasses = &subpass;
    return frame.make(frame.gpu.vkCreateRenderPass, frame.gpu.vkDestroyRenderPass, info);
}

void recordPass(Frame& frame, const DrawCall& call, VkRenderPass pass, std::span<const DeviceImage> attachments) {
    const Gpu& gpu = frame.gpu;
    std::vector<VkImageView> views(attachments.size());
    std::ranges::transform(attachments, views.begin(), &DeviceImage::view);
    auto framebuffer = tagged<VkFramebufferCreateInfo>(VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO);
    framebuffer.renderPass = pass;
    framebuffer.attachmentCount = count32(views);
    framebuffer.pAttachments = views.data();
    framebuffer.width = call.width;
    framebuffer.height = call.height;
    framebuffer.layers = 1;
    auto begin = tagged<VkRenderPassBeginInfo>(VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO);
    begin.renderPass = pass;
    begin.framebuffer = frame.make(gpu.vkCreateFramebuffer, gpu.vkDestroyFramebuffer, framebuffer);
    begin.renderArea.extent = {call.width, call.height};

    frame.barrier();
    gpu.vkCmdBeginRenderPass(frame.commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    gpu.vkCmdDrawIndexed(frame.commands, count32(call.mesh.indices), 1, 0, 0, 0);
    gpu.vkCmdEndRenderPass(frame.commands);
    frame.barrier();
    for (const DeviceImage& attachment : attachments)
        frame.copyOut(attachment);
}

} // namespace

void checkDrawSize(std::uint32_t width, std::uint32_t height) {
    if (std::min(width, height) == 0 || std::max(width, height) > largestDrawSide)
        throw DrawError(
            fmt::format("cannot draw {}x{} pixels: each side must be from 1 to {}", width, height, largestDrawSide));
}

Device::Device(const DeviceOptions& options) : gpu_(std::make_unique<Gpu>(options)) {}

Device::~Device() = default;

DrawResult Device::draw(const DrawCall& call) {
    checkCall(*gpu_, call);
    DrawResult result{targetsOf(*gpu_, call)};

    Frame frame(*gpu_);
    const auto attachments = attachmentsFor(frame, call, result.targets);
    VkRenderPass pass = passFor(frame, result.targets, attachments);
    bindPipeline(frame, call, result.targets, pass, bindResources(frame, call));
    recordPass(frame, call, pass, attachments);
    frame.submit();

    for (std::size_t index = 0; index < result.targets.size(); ++index)
        result.targets[index].image = Frame::read(attachments[index]);
    result.depth = Frame::read(attachments.back());
    return result;
}

std::string Device::name() const {
    return gpu_->properties.deviceName;
}

std::vector<std::string> Device::takeValidationMessages() {
    return std::exchange(gpu_->validationMessages, {});
}

} // namespace shaderbake::render
