#include "bake/sdl3.h"

#include "bake/codes.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

/// What SDL counts, in the order of their bindings.
enum class SdlClass { Sampled, ReadTexture, ReadBuffer, WrittenTexture, WrittenBuffer, Uniform, Sampler, None };

struct SdlCount {
    SdlClass counted;
    /// In SDL_GPUShaderCreateInfo, if it is there, and in SDL_GPUComputePipelineCreateInfo.
    std::string_view graphicsField, computeField;
    /// As in SDL's own limits for a stage.
    std::uint32_t most;
    std::string_view things;
};

constexpr std::array sdlCounts{
    SdlCount{SdlClass::Sampled, "num_samplers", "num_samplers", 16, "samplers"},
    SdlCount{SdlClass::ReadTexture, "num_storage_textures", "num_readonly_storage_textures", 8, "storage textures"},
    SdlCount{SdlClass::ReadBuffer, "num_storage_buffers", "num_readonly_storage_buffers", 8, "storage buffers"},
    SdlCount{SdlClass::WrittenTexture, "", "num_readwrite_storage_textures", 8, "written textures"},
    SdlCount{SdlClass::WrittenBuffer, "", "num_readwrite_storage_buffers", 8, "written buffers"},
    SdlCount{SdlClass::Uniform, "num_uniform_buffers", "num_uniform_buffers", 4, "uniform blocks"},
};

/// SDL binds a texture and a sampler as a pair. The first separate textures pair with the separate samplers, in order,
/// and the rest are storage textures. `resources` must be in order of the author's bindings.
std::vector<SdlClass> classify(std::span<const StageResource> resources, Stage stage) {
    using enum Resource::Kind;
    auto samplers = std::ranges::count(resources, Sampler, &Resource::kind);
    std::vector<SdlClass> classes;
    for (const StageResource& each : resources) {
        const bool isWritten = stage == Stage::Compute && !each.variable->isReadOnly;
        classes.push_back(each.kind == Texture           ? SdlClass::Sampled
                          : each.kind == SeparateTexture ? (samplers-- > 0 ? SdlClass::Sampled : SdlClass::ReadTexture)
                          : each.kind == Image         ? (isWritten ? SdlClass::WrittenTexture : SdlClass::ReadTexture)
                          : each.kind == StorageBuffer ? (isWritten ? SdlClass::WrittenBuffer : SdlClass::ReadBuffer)
                          : each.kind == UniformBlock  ? SdlClass::Uniform
                          : each.kind == Sampler       ? SdlClass::Sampler
                                                       : SdlClass::None);
    }
    return classes;
}

std::uint32_t setOf(SdlClass kind, Stage stage) {
    if (stage == Stage::Compute)
        return kind == SdlClass::Uniform ? 2 : kind >= SdlClass::WrittenTexture ? 1 : 0;
    return (stage == Stage::Fragment ? 2U : 0U) + (kind == SdlClass::Uniform ? 1U : 0U);
}

std::string whyNotInSdl(const StageResource& resource, SdlClass kind) {
    if (kind == SdlClass::None)
        return "SDL3 has no such kind of resource";
    return resource.arraySize > 0 || resource.isUnbounded ? "SDL3 has no arrays of resources" : "";
}

} // namespace

void bindForSdl3(std::vector<StageResource>& resources, Stage stage) {
    std::ranges::stable_sort(resources, {}, [](const Resource& each) { return std::pair(each.set, each.binding); });
    const std::vector<SdlClass> classes = classify(resources, stage);
    std::vector<const StageResource*> paired;
    SlotPools pools;
    const auto forEachOf = [&](SdlClass kind, const auto& work) {
        for (std::size_t i = 0; i < resources.size(); ++i)
            if (classes[i] == kind)
                work(resources[i]);
    };
    for (const SdlCount& count : sdlCounts) {
        forEachOf(count.counted, [&](StageResource& each) {
            each.set = each.hlslSpace = setOf(count.counted, stage);
            each.binding = each.hlslIndex = pools.takeBinding(each.set, 0);
            each.samplerIndex = each.hasSampler() ? each.binding : 0;
            each.isReadOnly = each.variable->isReadOnly;
            if (count.counted == SdlClass::Sampled && !each.hasSampler())
                paired.push_back(&each);
        });
    }
    using enum SdlClass;
    for (const SdlClass kind : {Uniform, Sampled, ReadTexture, ReadBuffer, WrittenTexture, WrittenBuffer})
        forEachOf(kind, [&](StageResource& each) { each.mslIndex = pools.takeMetalIndex(each.metalSlot(), 0, 1); });
    std::size_t next = 0;
    forEachOf(Sampler, [&](StageResource& each) {
        each.set = each.hlslSpace = setOf(Sampled, stage);
        each.binding = each.samplerIndex = next < paired.size() ? paired[next++]->binding : 0;
    });
    for (StageResource& each : resources)
        if (each.kind == Resource::Kind::Image)
            each.spareIndex = pools.takeMetalIndex("buffer", 0, 1);
}

std::map<std::string, std::uint32_t> countForSdl3(std::span<const StageResource> resources, Stage stage) {
    const std::vector<SdlClass> classes = classify(resources, stage);
    std::map<std::string, std::uint32_t> counts;
    for (const SdlCount& count : sdlCounts)
        if (const std::string_view field = stage == Stage::Compute ? count.computeField : count.graphicsField;
            !field.empty())
            counts.emplace(field, std::ranges::count(classes, count.counted));
    return counts;
}

void checkForSdl3(std::span<const StageResource> resources, Stage stage, const Layout& layout,
                  Diagnostics& diagnostics) {
    const Span program = layout.program().placeOf(stage);
    if (stage != Stage::Vertex && stage != Stage::Fragment && stage != Stage::Compute) {
        diagnostics.report(codes::bindingModel, program, fmt::format("SDL3 has no {} stage", nameOf(stage)));
        return;
    }
    const std::vector<SdlClass> classes = classify(resources, stage);
    auto textures = std::ranges::count(resources, Resource::Kind::SeparateTexture, &Resource::kind);
    for (std::size_t i = 0; i < resources.size(); ++i) {
        const StageResource& each = resources[i];
        const auto report = [&](const std::string& why) -> Diagnostic& {
            return diagnostics.report(codes::bindingModel, each.variable->where,
                                      fmt::format("'{}' cannot be bound: {}", each.name, why));
        };
        if (const std::string why = whyNotInSdl(each, classes[i]); !why.empty()) {
            report(why);
        } else if (classes[i] == SdlClass::Sampler && textures-- <= 0) {
            report("SDL3 binds each sampler together with a texture of its own");
        } else if (stage != Stage::Compute && each.direct3dRegister() == "u") {
            report("SDL3 lets only compute stages write buffers and images").withHelp("declare it readonly");
        }
    }
    for (const SdlCount& count : sdlCounts)
        if (const auto needed = std::ranges::count(classes, count.counted); needed > count.most)
            diagnostics
                .report(codes::bindingModel, program,
                        fmt::format("the {} stage needs more {} than the {} that SDL3 allows", nameOf(stage),
                                    count.things, count.most))
                .withHelp(fmt::format("it needs {}", needed));
}

} // namespace shaderbake
