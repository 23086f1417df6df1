#include "preview/scene.h"

#include "base/strings.h"
#include "preview/stand_ins.h"
#include "render/packing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace shaderbake::preview {
namespace {

/// Supersampling stops short of this many samples on a side, which keeps memory in hundreds of megabytes.
constexpr std::uint32_t mostSamplesAcross = 2048;

render::Image chequeredBackdrop(std::uint32_t width, std::uint32_t height) {
    const std::uint32_t cell = std::max(std::min(width, height) / 16, 1U);
    render::Image image = render::Image::filled(width, height, {});
    for (std::uint32_t y = 0; y < height; ++y) {
        for (std::uint32_t x = 0; x < width; ++x) {
            const double grey = (x / cell + y / cell) % 2 == 0 ? 0.16 : 0.19;
            image.at(x, y) = {grey, grey + 0.008, grey + 0.03, 1};
        }
    }
    return image;
}

/// The colour that stands for one sample of a target; its alpha says how much of the backdrop it hides.
render::Vec4 appearance(const render::Vec4& value, glsl::ValueType type, bool blended) {
    if (type.isInteger()) {
        const auto word = render::toWord(value[0], type.scalar) ^ render::toWord(value[1], type.scalar) ^
                          render::toWord(value[2], type.scalar);
        return {(word & 255) / 255.0, (word >> 8 & 255) / 255.0, (word >> 16 & 255) / 255.0, word != 0 ? 1.0 : 0.0};
    }
    if (type.rows == 1)
        return {value[0], value[0], value[0], 1};
    // Blending has let the backdrop through already.
    return {value[0], value[1], value[2], blended ? 1 : value[3]};
}

/// Nearer is lighter, over the range of depths that were drawn.
render::Target depthAsTarget(render::Image depth) {
    double nearest = 1, farthest = 0;
    for (const render::Vec4& texel : depth.texels) {
        nearest = std::min(nearest, texel[0]);
        farthest = texel[0] < 1 ? std::max(farthest, texel[0]) : farthest;
    }
    for (render::Vec4& texel : depth.texels) {
        const double grey = 1 - 0.7 * (texel[0] - nearest) / std::max(farthest - nearest, 1e-6);
        texel = {grey, grey, grey, texel[0] < 1 ? 1.0 : 0.0};
    }
    return {.type = {.rows = 4}, .image = std::move(depth)};
}

render::Picture resolve(const render::Target& target, const render::Image& backdrop, std::uint32_t factor,
                        bool blended) {
    const auto saturate = [](double value) { return value > 0 ? std::min(value, 1.0) : 0; };
    render::Image mean = render::Image::filled(backdrop.width, backdrop.height, {0, 0, 0, 1});
    for (std::uint32_t y = 0; y < target.image.height; ++y) {
        for (std::uint32_t x = 0; x < target.image.width; ++x) {
            const render::Vec4 colour = appearance(target.image.at(x, y), target.type, blended);
            const render::Vec4& behind = backdrop.at(x / factor, y / factor);
            render::Vec4& sum = mean.at(x / factor, y / factor);
            for (std::size_t channel = 0; channel < 3; ++channel)
                sum[channel] +=
                    std::lerp(behind[channel], saturate(colour[channel]), saturate(colour[3])) / (factor * factor);
        }
    }
    return render::pictureOf(mean);
}

void addStandIns(render::DrawCall& call) {
    for (const render::Shader& shader : call.shaders) {
        for (const Uniform& uniform : shader.reflection.uniforms)
            if (render::numbersIn(uniform.initial).empty())
                call.uniforms.try_emplace(uniform.name, standInUniform(uniform));
        for (const Resource& resource : shader.reflection.resources)
            if (const auto type = render::SamplerType::parse(resource.type);
                type && !call.textures.contains(resource.name))
                call.textures[resource.name] = standInTexture(resource.name, *type);
        if (shader.stage != glsl::Stage::Vertex)
            continue;
        for (const StageVariable& input : shader.reflection.inputs)
            if (auto value = standInAttribute(input.name, render::valueTypeOf(input.type, input.name)); !value.empty())
                call.mesh.attributes.try_emplace(input.name, render::Attribute::constant(std::move(value)));
    }
}

} // namespace

render::DrawCall inScene(render::DrawCall call, const Scene& scene) {
    call.width = scene.width;
    call.height = scene.height;
    if (call.mesh.indices.empty()) {
        render::Mesh shape = meshOf(scene.shape);
        call.mesh.indices = std::move(shape.indices);
        call.mesh.attributes.merge(shape.attributes);
    }
    call.uniforms.merge(worldUniforms(scene));
    addStandIns(call);
    return call;
}

render::Picture drawInScene(render::Device& device, render::DrawCall call, const Scene& scene,
                            std::string_view target) {
    render::checkDrawSize(scene.width, scene.height);
    const std::uint32_t factor =
        std::max(1U, std::min(scene.supersampling, mostSamplesAcross / std::max(scene.width, scene.height)));
    Scene enlarged = scene;
    enlarged.width *= factor;
    enlarged.height *= factor;
    call = inScene(std::move(call), enlarged);
    call.backdrop = chequeredBackdrop(scene.width, scene.height);
    call.clear = {};
    auto& state = call.renderState;
    if (const auto width = parseReal(state.try_emplace("LineWidth", "1").first->second))
        state["LineWidth"] = fmt::format("{}", *width * factor);

    render::DrawResult result = device.draw(call);
    const bool writesColour = state.try_emplace("ColorWrite", "On").first->second == "On";
    if (target.empty() && (result.targets.empty() || !writesColour))
        return resolve(depthAsTarget(std::move(result.depth)), call.backdrop, factor, false);
    const render::Target* shown = target.empty() ? result.targets.data() : findNamed(result.targets, target);
    shown = shown ? shown : findNamed(result.targets, fmt::format("Global_{}", target));
    if (!shown)
        throw render::DrawError(fmt::format("there is no target '{}'; the shader writes {}", printable(target),
                                            result.targets.empty() ? "none" : join(namesOf(result.targets), ", ")));
    return resolve(*shown, call.backdrop, factor, state.try_emplace("Blend", "Off").first->second != "Off");
}

} // namespace shaderbake::preview
