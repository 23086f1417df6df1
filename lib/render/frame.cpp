#include "render/frame.h"

#include <algorithm>

namespace shaderbake::render {
namespace {

VkImageSubresourceRange wholeOf(const ImageShape& shape) {
    const VkImageAspectFlagBits aspect = shape.isDepth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
    return {aspect, 0, 1, 0, shape.view == VK_IMAGE_VIEW_TYPE_3D ? 1 : shape.layers};
}

VkExtent3D extentOf(const ImageShape& shape) {
    return {shape.width, shape.height, shape.view == VK_IMAGE_VIEW_TYPE_3D ? shape.layers : 1};
}

VkBufferImageCopy copyOf(const ImageShape& shape) {
    const VkImageSubresourceRange whole = wholeOf(shape);
    return {0, 0, 0, {whole.aspectMask, 0, 0, whole.layerCount}, {}, extentOf(shape)};
}

VkImageType imageTypeOf(VkImageViewType view) {
    if (view == VK_IMAGE_VIEW_TYPE_1D || view == VK_IMAGE_VIEW_TYPE_1D_ARRAY)
        return VK_IMAGE_TYPE_1D;
    return view == VK_IMAGE_VIEW_TYPE_3D ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D;
}

} // namespace

VkFormat formatOf(glsl::Scalar scalar) {
    if (scalar == glsl::Scalar::Float)
        return VK_FORMAT_R32G32B32A32_SFLOAT;
    return scalar == glsl::Scalar::Int ? VK_FORMAT_R32G32B32A32_SINT : VK_FORMAT_R32G32B32A32_UINT;
}

Frame::Frame(const Gpu& owner) : gpu(owner) {
    auto pool = tagged<VkCommandPoolCreateInfo>(VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO);
    pool.queueFamilyIndex = gpu.queueFamily;
    auto info = tagged<VkCommandBufferAllocateInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO);
    info.commandPool = make(gpu.vkCreateCommandPool, gpu.vkDestroyCommandPool, pool);
    info.commandBufferCount = 1;
    check(gpu.vkAllocateCommandBuffers(gpu.device, &info, &commands), "allocate a command buffer");
    const auto begin = tagged<VkCommandBufferBeginInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO);
    check(gpu.vkBeginCommandBuffer(commands, &begin), "record a draw");
}

VkDeviceMemory Frame::allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags) {
    auto info = tagged<VkMemoryAllocateInfo>(VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO);
    info.allocationSize = needs.size;
    for (std::uint32_t& type = info.memoryTypeIndex; type < gpu.memory.memoryTypeCount; ++type)
        if ((needs.memoryTypeBits >> type & 1) != 0 && (gpu.memory.memoryTypes[type].propertyFlags & flags) == flags)
            return make(gpu.vkAllocateMemory, gpu.vkFreeMemory, info);
    throw EnvironmentError("cannot draw: the Vulkan device has no suitable memory");
}

HostBuffer Frame::emptyBuffer(std::size_t wordCount, VkBufferUsageFlags usage) {
    auto info = tagged<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
    info.size = std::max<std::size_t>(wordCount, 1) * 4;
    info.usage = usage;
    VkBuffer handle = make(gpu.vkCreateBuffer, gpu.vkDestroyBuffer, info);
    VkMemoryRequirements needs{};
    gpu.vkGetBufferMemoryRequirements(gpu.device, handle, &needs);
    VkDeviceMemory memory = allocate(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    check(gpu.vkBindBufferMemory(gpu.device, handle, memory, 0), "give a buffer its memory");
    void* mapped = nullptr;
    check(gpu.vkMapMemory(gpu.device, memory, 0, VK_WHOLE_SIZE, 0, &mapped), "map a buffer");
    return {handle, {static_cast<std::uint32_t*>(mapped), wordCount}};
}

HostBuffer Frame::buffer(const Words& content, VkBufferUsageFlags usage) {
    const HostBuffer made = emptyBuffer(content.size(), usage);
    std::ranges::copy(content, made.words.begin());
    return made;
}

DeviceImage Frame::image(const ImageShape& shape, VkImageUsageFlags usage, const Image& content) {
    auto info = tagged<VkImageCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO);
    if (shape.view == VK_IMAGE_VIEW_TYPE_CUBE || shape.view == VK_IMAGE_VIEW_TYPE_CUBE_ARRAY)
        info.flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT;
    info.imageType = imageTypeOf(shape.view);
    info.format = shape.format();
    info.extent = extentOf(shape);
    info.mipLevels = 1;
    info.arrayLayers = wholeOf(shape).layerCount;
    info.samples = VK_SAMPLE_COUNT_1_BIT;
    info.usage = usage | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    DeviceImage made{shape, make(gpu.vkCreateImage, gpu.vkDestroyImage, info)};
    VkMemoryRequirements needs{};
    gpu.vkGetImageMemoryRequirements(gpu.device, made.handle, &needs);
    check(gpu.vkBindImageMemory(gpu.device, made.handle, allocate(needs, 0), 0), "give an image its memory");

    auto view = tagged<VkImageViewCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO);
    view.image = made.handle;
    view.viewType = shape.view;
    view.format = shape.format();
    view.subresourceRange = wholeOf(shape);
    made.view = make(gpu.vkCreateImageView, gpu.vkDestroyImageView, view);
    made.staging = emptyBuffer(shape.channels() * shape.width * shape.height * shape.layers,
                               VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    copyIn(made, content);
    return made;
}

void Frame::copyIn(const DeviceImage& target, const Image& content) const {
    const ImageShape& shape = target.shape;
    auto word = target.staging.words.begin();
    for (std::uint32_t layer = 0; layer < shape.layers; ++layer) {
        for (std::uint32_t y = 0; y < shape.height; ++y) {
            const Vec4* row = &content.at(0, y * content.height / shape.height, layer % content.layers);
            for (std::uint32_t x = 0; x < shape.width; ++x) {
                const Vec4& texel = row[x * content.width / shape.width];
                if (shape.isDepth)
                    *word++ = toWord(std::clamp(texel[0], 0.0, 1.0), shape.scalar);
                else
                    for (const double channel : texel)
                        *word++ = toWord(channel, shape.scalar);
            }
        }
    }

    auto transition = tagged<VkImageMemoryBarrier>(VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER);
    transition.dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT;
    transition.newLayout = VK_IMAGE_LAYOUT_GENERAL;
    transition.srcQueueFamilyIndex = transition.dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED;
    transition.image = target.handle;
    transition.subresourceRange = wholeOf(shape);
    gpu.vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, nullptr,
                             0, nullptr, 1, &transition);
    const VkBufferImageCopy copy = copyOf(shape);
    gpu.vkCmdCopyBufferToImage(commands, target.staging.handle, target.handle, VK_IMAGE_LAYOUT_GENERAL, 1, &copy);
}

void Frame::barrier() const {
    auto all = tagged<VkMemoryBarrier>(VK_STRUCTURE_TYPE_MEMORY_BARRIER);
    all.srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT;
    all.dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
    gpu.vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                             VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &all, 0, nullptr, 0,
                             nullptr);
}

void Frame::copyOut(const DeviceImage& source) const {
    const VkBufferImageCopy copy = copyOf(source.shape);
    gpu.vkCmdCopyImageToBuffer(commands, source.handle, VK_IMAGE_LAYOUT_GENERAL, source.staging.handle, 1, &copy);
}

void Frame::submit() const {
    barrier();
    check(gpu.vkEndCommandBuffer(commands), "record a draw");
    auto info = tagged<VkSubmitInfo>(VK_STRUCTURE_TYPE_SUBMIT_INFO);
    info.commandBufferCount = 1;
    info.pCommandBuffers = &commands;
    check(gpu.vkQueueSubmit(gpu.queue, 1, &info, VK_NULL_HANDLE), "start a draw");
    check(gpu.vkQueueWaitIdle(gpu.queue), "finish a draw");
}

Image Frame::read(const DeviceImage& source) {
    Image result = Image::filled(source.shape.width, source.shape.height, {0, 0, 0, 1});
    auto word = source.staging.words.begin();
    for (Vec4& texel : result.texels)
        for (std::size_t channel = 0; channel < source.shape.channels(); ++channel)
            texel[channel] = fromWord(*word++, source.shape.scalar);
    return result;
}

} // namespace shaderbake::render
