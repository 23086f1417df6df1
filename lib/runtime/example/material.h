// A pipeline and all that it reads, made from one permutation's reflection. No binding, offset or location is written
// here.
#pragma once

#include "canvas.h"
#include "scene.h"

#include <shaderbake_runtime.h>

namespace baked = shaderbake::runtime;

/// Stores a loose uniform or a member of a block, if it is a scalar, a vector or a matrix and there is a value for it.
template <typename Field>
void store(char* block, const Field& field, const Values& values) {
    const auto value = values.find(field.name);
    const std::string_view type = field.type;
    const bool isFloat = type == "float" || type.rfind("vec", 0) == 0 || type.rfind("mat", 0) == 0;
    const bool isWhole = type == "int" || type == "uint" || type == "bool";
    if (value == values.end() || !(isFloat || isWhole))
        return;
    const auto count = [](char digit) { return digit >= '2' && digit <= '4' ? std::size_t(digit - '0') : 1; };
    const std::size_t rows = count(type.back()), columns = field.matrixStride > 0 ? count(type[3]) : 1;
    for (std::size_t i = 0; i < std::min(rows * columns, value->second.size()); ++i) {
        const auto real = static_cast<float>(value->second[i]);
        const auto whole = static_cast<std::int32_t>(value->second[i]);
        char* place = block + field.offset + i / rows * field.matrixStride + i % rows * 4;
        std::memcpy(place, isFloat ? static_cast<const void*>(&real) : &whole, 4);
    }
}

/// It keeps nothing of the archive.
class Material {
public:
    Material(const Gpu& gpu, const Canvas& canvas, const baked::Permutation& permutation, const Mesh& mesh,
             const Values& values)
        : gpu_(gpu) {
        if (permutation.shaders.size() != 2 || !permutation.shader(baked::Stage::Vertex) ||
            !permutation.shader(baked::Stage::Fragment))
            throw std::runtime_error("this engine draws with a vertex and a fragment stage");
        for (const baked::Shader& shader : permutation.shaders)
            for (const baked::Resource& resource : shader.resources)
                feed(resource, shader, values);
        makeDescriptors();
        makePipeline(permutation, canvas, mesh);
        indices_.emplace(
            gpu.makeBuffer(vk::BufferUsageFlagBits::eIndexBuffer, mesh.indices.data(), 4 * mesh.indices.size()));
        indexCount_ = static_cast<std::uint32_t>(mesh.indices.size());
    }

    void draw(const vk::raii::CommandBuffer& commands) const {
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
        for (std::uint32_t set = 0; set < sets_.size(); ++set)
            commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, set, *sets_[set], {});
        if (!pushed_.empty())
            commands.pushConstants<char>(*layout_, bothStages, 0, pushed_);
        for (std::uint32_t stream = 0; stream < attributes_.size(); ++stream)
            commands.bindVertexBuffers(stream, *attributes_[stream].buffer, {0});
        commands.bindIndexBuffer(*indices_->buffer, 0, vk::IndexType::eUint32);
        commands.drawIndexed(indexCount_, 1, 0, 0, 0);
    }

private:
    static constexpr vk::ShaderStageFlags bothStages =
        vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment;

    struct Descriptor {
        vk::DescriptorType type = vk::DescriptorType::eUniformBuffer;
        std::vector<char> bytes;
    };

    /// Stages that share a block each name the part of it that they read.
    void feed(const baked::Resource& resource, const baked::Shader& shader, const Values& values) {
        using Kind = baked::Resource::Kind;
        const bool isTexture = resource.kind == Kind::Texture && resource.type == "sampler2D";
        if (resource.arraySize > 0 || resource.isUnbounded ||
            !(isTexture || resource.kind == Kind::UniformBlock || resource.kind == Kind::PushConstants))
            throw std::runtime_error("this engine has nothing like '" + std::string(resource.name) + "'");
        if (isTexture) {
            descriptors_[{resource.set, resource.binding}].type = vk::DescriptorType::eCombinedImageSampler;
            return;
        }
        std::vector<char>& bytes =
            resource.kind == Kind::PushConstants ? pushed_ : descriptors_[{resource.set, resource.binding}].bytes;
        bytes.resize(std::max<std::size_t>(bytes.size(), resource.size));
        for (const baked::Member& member : resource.members)
            store(bytes.data(), member, values);
        for (const baked::Uniform& uniform : shader.uniforms) {
            if (resource.kind == Kind::UniformBlock && uniform.set == resource.set &&
                uniform.binding == resource.binding) {
                store(bytes.data(), uniform, {{uniform.name, uniform.initialValue}});
                store(bytes.data(), uniform, values);
            }
        }
    }

    void makeDescriptors() {
        std::vector<std::vector<vk::DescriptorSetLayoutBinding>> bindings;
        std::vector<vk::DescriptorPoolSize> sizes{{vk::DescriptorType::eUniformBuffer, 1}};
        for (const auto& [place, descriptor] : descriptors_) {
            bindings.resize(place.first + 1);
            bindings.back().emplace_back(place.second, descriptor.type, 1, bothStages);
            sizes.emplace_back(descriptor.type, 1);
        }
        pool_ = {gpu_.device, vk::DescriptorPoolCreateInfo(vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet,
                                                           static_cast<std::uint32_t>(bindings.size() + 1), sizes)};
        std::vector<vk::DescriptorSetLayout> layouts;
        for (const auto& ofSet : bindings) {
            layouts.push_back(*setLayouts_.emplace_back(gpu_.device, vk::DescriptorSetLayoutCreateInfo({}, ofSet)));
            sets_.push_back(std::move(vk::raii::DescriptorSets(gpu_.device, {*pool_, layouts.back()})[0]));
        }
        const std::vector<vk::PushConstantRange> ranges(pushed_.empty() ? 0 : 1,
                                                        {bothStages, 0, static_cast<std::uint32_t>(pushed_.size())});
        layout_ = {gpu_.device, vk::PipelineLayoutCreateInfo({}, layouts, ranges)};

        const vk::DescriptorImageInfo white = makeWhiteTexture();
        for (const auto& [place, descriptor] : descriptors_) {
            vk::DescriptorBufferInfo block({}, 0, VK_WHOLE_SIZE);
            if (const std::vector<char>& bytes = descriptor.bytes; !bytes.empty()) {
                blocks_.push_back(gpu_.makeBuffer(vk::BufferUsageFlagBits::eUniformBuffer, bytes.data(), bytes.size()));
                block.buffer = *blocks_.back().buffer;
            }
            gpu_.device.updateDescriptorSets(
                vk::WriteDescriptorSet(*sets_[place.first], place.second, 0, 1, descriptor.type, &white, &block), {});
        }
    }

    /// It stands in for every texture.
    vk::DescriptorImageInfo makeWhiteTexture() {
        const auto usage = vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eTransferDst;
        const Image& white = texture_.emplace(gpu_.makeImage(vk::Format::eR8G8B8A8Unorm, 1, usage));
        sampler_ = {gpu_.device, vk::SamplerCreateInfo()};
        gpu_.run([&](const vk::raii::CommandBuffer& commands) {
            changeLayout(commands, *white.image, vk::ImageLayout::eUndefined, vk::ImageLayout::eGeneral);
            commands.clearColorImage(*white.image, vk::ImageLayout::eGeneral, std::array{1.0F, 1.0F, 1.0F, 1.0F},
                                     allColor);
            changeLayout(commands, *white.image, vk::ImageLayout::eGeneral, vk::ImageLayout::eShaderReadOnlyOptimal);
        });
        return {*sampler_, *white.view, vk::ImageLayout::eShaderReadOnlyOptimal};
    }

    void makePipeline(const baked::Permutation& permutation, const Canvas& canvas, const Mesh& mesh) {
        std::vector<vk::raii::ShaderModule> modules;
        std::vector<vk::PipelineShaderStageCreateInfo> stages;
        for (const baked::Shader& shader : permutation.shaders) {
            const baked::Code* code = shader.code(baked::Target::Spirv);
            if (!code)
                throw std::runtime_error("the archive has no SPIR-V");
            const auto* words = reinterpret_cast<const std::uint32_t*>(code->bytes.data());
            modules.emplace_back(gpu_.device, vk::ShaderModuleCreateInfo({}, code->bytes.size(), words));
            stages.emplace_back(vk::PipelineShaderStageCreateFlags(),
                                stages.empty() ? vk::ShaderStageFlagBits::eVertex : vk::ShaderStageFlagBits::eFragment,
                                *modules.back(), code->entryPoint.data());
        }

        std::vector<vk::VertexInputBindingDescription> streams;
        std::vector<vk::VertexInputAttributeDescription> locations;
        for (const baked::Variable& input : permutation.shaders[0].inputs) {
            const auto found = mesh.attributes.find(input.name);
            if (found == mesh.attributes.end())
                throw std::runtime_error("the sphere has no attribute '" + std::string(input.name) + "'");
            const auto stream = static_cast<std::uint32_t>(streams.size());
            streams.emplace_back(stream, 16);
            locations.emplace_back(input.location, stream, vk::Format::eR32G32B32A32Sfloat);
            attributes_.push_back(gpu_.makeBuffer(vk::BufferUsageFlagBits::eVertexBuffer, found->second.data(),
                                                  4 * found->second.size()));
        }

        // The negative height makes y point up, as it does in Direct3D, Metal and WebGPU.
        constexpr auto side = static_cast<float>(Canvas::side);
        const vk::Viewport viewport(0, side, side, -side, 0, 1);
        const vk::Rect2D scissor({}, {Canvas::side, Canvas::side});
        const auto opaque = vk::PipelineColorBlendAttachmentState().setColorWriteMask(~vk::ColorComponentFlags());
        const vk::PipelineVertexInputStateCreateInfo input({}, streams, locations);
        const vk::PipelineInputAssemblyStateCreateInfo assembly({}, vk::PrimitiveTopology::eTriangleList);
        const vk::PipelineViewportStateCreateInfo view({}, viewport, scissor);
        const auto raster = vk::PipelineRasterizationStateCreateInfo().setLineWidth(1);
        const vk::PipelineMultisampleStateCreateInfo samples;
        const vk::PipelineDepthStencilStateCreateInfo depth({}, VK_TRUE, VK_TRUE, vk::CompareOp::eLess);
        const vk::PipelineColorBlendStateCreateInfo blend({}, VK_FALSE, {}, opaque);
        pipeline_ = {gpu_.device, nullptr,
                     vk::GraphicsPipelineCreateInfo({}, stages, &input, &assembly, nullptr, &view, &raster, &samples,
                                                    &depth, &blend, nullptr, *layout_, *canvas.pass)};
    }

    const Gpu& gpu_;
    /// By set and binding.
    std::map<std::pair<std::uint32_t, std::uint32_t>, Descriptor> descriptors_;
    std::vector<char> pushed_;
    std::vector<Buffer> blocks_, attributes_;
    std::optional<Buffer> indices_;
    std::uint32_t indexCount_ = 0;
    std::optional<Image> texture_;
    vk::raii::Sampler sampler_ = nullptr;
    vk::raii::DescriptorPool pool_ = nullptr;
    std::vector<vk::raii::DescriptorSetLayout> setLayouts_;
    std::vector<vk::raii::DescriptorSet> sets_;
    vk::raii::PipelineLayout layout_ = nullptr;
    vk::raii::Pipeline pipeline_ = nullptr;
};
