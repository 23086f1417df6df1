#include "render/descriptors.h"

#include "render/sampler_type.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::render {
namespace {

/// For a storage buffer, which may end in an array of any length. Reads past the end are safe, by robustBufferAccess.
constexpr std::uint32_t unsizedBlockBytes = 65'536;

/// What one binding holds: buffers or images, one for each element.
struct Descriptors {
    VkDescriptorType type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    std::vector<VkDescriptorBufferInfo> buffers{};
    std::vector<VkDescriptorImageInfo> images{};
    VkShaderStageFlags stages = 0;
    const Resource* resource = nullptr;

    std::uint32_t count() const { return count32(buffers) + count32(images); }
};

auto signatureOf(const Resource& resource) {
    return std::tie(resource.kind, resource.type, resource.arraySize);
}

ImageShape shapeFor(const Gpu& gpu, const Resource& resource, const SamplerType& sampler, const Image& image) {
    ImageShape shape{image.width, image.height, sampler.isArray ? image.layers : 1};
    shape.scalar = sampler.scalar;
    shape.isDepth = sampler.isShadow;
    std::uint32_t longestSide = gpu.properties.limits.maxImageDimension2D;
    switch (sampler.kind) {
    case SamplerType::Kind::Line:
        shape.view = sampler.isArray ? VK_IMAGE_VIEW_TYPE_1D_ARRAY : VK_IMAGE_VIEW_TYPE_1D;
        shape.height = 1;
        break;
    case SamplerType::Kind::Plane:
        shape.view = sampler.isArray ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D;
        break;
    case SamplerType::Kind::Volume:
        shape.view = VK_IMAGE_VIEW_TYPE_3D;
        shape.layers = image.layers;
        longestSide = gpu.properties.limits.maxImageDimension3D;
        break;
    case SamplerType::Kind::Cube:
        shape.view = sampler.isArray ? VK_IMAGE_VIEW_TYPE_CUBE_ARRAY : VK_IMAGE_VIEW_TYPE_CUBE;
        shape.width = shape.height = std::min(image.width, image.height);
        shape.layers = glsl::roundUp(shape.layers, 6);
        break;
    }
    if (std::max(shape.width, shape.height) > longestSide || shape.layers > gpu.properties.limits.maxImageArrayLayers)
        throw DrawError(fmt::format("texture '{}' is too large for this device", resource.name));
    return shape;
}

VkSampler samplerFor(Frame& frame, const Texture& texture, const ImageShape& shape) {
    auto info = tagged<VkSamplerCreateInfo>(VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO);
    if (texture.filter == Texture::Filter::Linear && shape.scalar == glsl::Scalar::Float &&
        frame.gpu.supports(shape.format(), VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT))
        info.magFilter = info.minFilter = VK_FILTER_LINEAR;
    if (texture.wrap != Texture::Wrap::Repeat)
        info.addressModeU = info.addressModeV = info.addressModeW = texture.wrap == Texture::Wrap::Mirror
                                                                        ? VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT
                                                                        : VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    info.compareEnable = shape.isDepth;
    info.compareOp = VK_COMPARE_OP_LESS_OR_EQUAL;
    return frame.make(frame.gpu.vkCreateSampler, frame.gpu.vkDestroySampler, info);
}

Texture defaultTexture(const SamplerType& sampler) {
    return {Image::filled(1, 1, sampler.scalar == glsl::Scalar::Float ? Vec4{1, 1, 1, 1} : Vec4{})};
}

Descriptors uploadTextures(Frame& frame, const DrawCall& call, const Resource& resource) {
    const auto sampler = SamplerType::parse(resource.type);
    if (!sampler)
        throw DrawError(
            fmt::format("cannot draw with '{}': its type, {}, is not supported", resource.name, resource.type));
    const auto upload = [&](const Texture& texture) -> VkDescriptorImageInfo {
        checkImage(texture.image, resource.name);
        const ImageShape shape = shapeFor(frame.gpu, resource, *sampler, texture.image);
        return {samplerFor(frame, texture, shape), frame.image(shape, VK_IMAGE_USAGE_SAMPLED_BIT, texture.image).view,
                VK_IMAGE_LAYOUT_GENERAL};
    };

    Descriptors descriptors;
    std::optional<VkDescriptorImageInfo> shared;
    for (std::uint32_t element = 0; element < std::max(resource.arraySize, 1U); ++element) {
        const auto own = call.textures.find(fmt::format("{}[{}]", resource.name, element));
        if (own == call.textures.end() && !shared) {
            const auto given = call.textures.find(resource.name);
            shared = given != call.textures.end() ? upload(given->second) : upload(defaultTexture(*sampler));
        }
        descriptors.images.push_back(own != call.textures.end() ? upload(own->second) : *shared);
    }
    return descriptors;
}

Descriptors uploadBlock(Frame& frame, const DrawCall& call, const Resource& resource) {
    const std::uint32_t mostBytes = frame.gpu.properties.limits.maxUniformBufferRange;
    if (resource.size > mostBytes)
        throw DrawError(fmt::format("block '{}' takes {} bytes, and this device allows {}", resource.name,
                                    resource.size, mostBytes));
    Words block((resource.size > 0 && resource.kind == Resource::Kind::UniformBlock
                     ? resource.size
                     : std::min(unsizedBlockBytes, mostBytes)) /
                4);
    for (const Shader& shader : call.shaders)
        for (const Uniform& uniform : shader.reflection.uniforms)
            if (uniform.binding == resource.binding)
                writeUniform(uniform, call.uniforms, block);

    VkBuffer buffer =
        frame.buffer(block, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT).handle;
    return {resource.kind == Resource::Kind::UniformBlock ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER
                                                          : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
            std::vector(std::max(resource.arraySize, 1U), VkDescriptorBufferInfo{buffer, 0, VK_WHOLE_SIZE})};
}

void bindSet(Frame& frame, const std::map<std::uint32_t, Descriptors>& bindings, VkDescriptorSetLayout setLayout,
             VkPipelineLayout layout) {
    const Gpu& gpu = frame.gpu;
    std::vector<VkDescriptorPoolSize> sizes;
    sizes.reserve(bindings.size());
    for (const auto& [binding, descriptors] : bindings)
        sizes.push_back({descriptors.type, descriptors.count()});
    auto pool = tagged<VkDescriptorPoolCreateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO);
    pool.maxSets = 1;
    pool.poolSizeCount = count32(sizes);
    pool.pPoolSizes = sizes.data();
    auto info = tagged<VkDescriptorSetAllocateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO);
    info.descriptorPool = frame.make(gpu.vkCreateDescriptorPool, gpu.vkDestroyDescriptorPool, pool);
    info.descriptorSetCount = 1;
    info.pSetLayouts = &setLayout;
    VkDescriptorSet set{};
    check(gpu.vkAllocateDescriptorSets(gpu.device, &info, &set), "allocate a descriptor set");

    for (const auto& [binding, descriptors] : bindings) {
        auto write = tagged<VkWriteDescriptorSet>(VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET);
        write.dstSet = set;
        write.dstBinding = binding;
        write.descriptorCount = descriptors.count();
        write.descriptorType = descriptors.type;
        write.pImageInfo = descriptors.images.data();
        write.pBufferInfo = descriptors.buffers.data();
        gpu.vkUpdateDescriptorSets(gpu.device, 1, &write, 0, nullptr);
    }
    gpu.vkCmdBindDescriptorSets(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0, 1, &set, 0, nullptr);
}

void checkDescriptorCounts(const VkPhysicalDeviceLimits& limits, const Shader& shader) {
    const auto within = [&](Resource::Kind kind, std::uint32_t most, std::string_view things) {
        std::size_t count = 0;
        for (const Resource& resource : shader.reflection.resources)
            count += resource.kind == kind ? std::max(resource.arraySize, 1U) : 0;
        if (count > most)
            throw DrawError(fmt::format("the {} stage has {} {}, and this device allows {}", nameOf(shader.stage),
                                        count, things, most));
    };
    within(Resource::Kind::Texture, limits.maxPerStageDescriptorSamplers, "samplers");
    within(Resource::Kind::UniformBlock, limits.maxPerStageDescriptorUniformBuffers, "uniform blocks");
    within(Resource::Kind::StorageBuffer, limits.maxPerStageDescriptorStorageBuffers, "storage buffers");
}

} // namespace

void checkImage(const Image& image, std::string_view name) {
    if (std::max({image.width, image.height, image.layers}) > largestDrawSide)
        throw DrawError(fmt::format("image '{}' is larger than {} on a side", name, largestDrawSide));
    if (image.texels.empty() || image.texels.size() != std::size_t{image.width} * image.height * image.layers)
        throw DrawError(fmt::format("image '{}' is {}x{}x{} but has {} texels", name, image.width, image.height,
                                    image.layers, image.texels.size()));
}

VkShaderStageFlagBits stageBitOf(glsl::Stage stage) {
    // Vulkan's bits are in pipeline order too.
    return static_cast<VkShaderStageFlagBits>(1U << static_cast<unsigned>(stage));
}

VkPipelineLayout bindResources(Frame& frame, const DrawCall& call) {
    const Gpu& gpu = frame.gpu;
    std::map<std::uint32_t, Descriptors> bindings;
    for (const Shader& shader : call.shaders) {
        checkDescriptorCounts(gpu.properties.limits, shader);
        for (const Resource& resource : shader.reflection.resources) {
            const bool isBlock =
                resource.kind == Resource::Kind::UniformBlock || resource.kind == Resource::Kind::StorageBuffer;
            if (resource.kind > Resource::Kind::Image || resource.isUnbounded)
                throw DrawError(fmt::format("cannot draw with '{}': only blocks and combined samplers are supported",
                                            resource.name));
            if (!bindings.contains(resource.binding))
                bindings[resource.binding] = (isBlock ? uploadBlock : uploadTextures)(frame, call, resource);
            Descriptors& bound = bindings[resource.binding];
            // Reading a block as a texture crashes the driver.
            if (bound.resource && signatureOf(*bound.resource) != signatureOf(resource))
                throw DrawError(fmt::format("'{}' and '{}' differ, but share binding {}", bound.resource->name,
                                            resource.name, resource.binding));
            bound.resource = &resource;
            bound.stages |= stageBitOf(shader.stage);
        }
    }

    std::vector<VkDescriptorSetLayoutBinding> entries;
    entries.reserve(bindings.size());
    for (const auto& [binding, descriptors] : bindings)
        entries.push_back({binding, descriptors.type, descriptors.count(), descriptors.stages, nullptr});
    auto setInfo = tagged<VkDescriptorSetLayoutCreateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO);
    setInfo.bindingCount = count32(entries);
    setInfo.pBindings = entries.data();
    VkDescriptorSetLayout setLayout =
        frame.make(gpu.vkCreateDescriptorSetLayout, gpu.vkDestroyDescriptorSetLayout, setInfo);
    auto info = tagged<VkPipelineLayoutCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO);
    info.setLayoutCount = 1;
    info.pSetLayouts = &setLayout;
    VkPipelineLayout layout = frame.make(gpu.vkCreatePipelineLayout, gpu.vkDestroyPipelineLayout, info);
    if (!bindings.empty())
        bindSet(frame, bindings, setLayout, layout);
    return layout;
}

} // namespace shaderbake::render
