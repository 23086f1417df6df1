#include "bake/lowering.h"

#include "glsl/printer.h"
#include "glsl/types.h"

#include <algorithm>

namespace shaderbake {
namespace {

/// Only the last stage before the rasteriser has the final position.
glsl::ClipSpace clipSpaceOf(const Track& track, std::size_t stage, const BakeOptions& options) {
    const std::vector<StageSource>& stages = track.program().stages;
    const bool isLast = stage + 1 < stages.size() && stages[stage + 1].stage == Stage::Fragment;
    return isLast && track.dialect.vulkan ? options.clipSpace : glsl::ClipSpace::Unchanged;
}

} // namespace

LoweredStage::LoweredStage(const Track& owner, const LinkedStage& stage, const BakeOptions& options,
                           Diagnostics& diagnostics)
    : track(owner), variant(owner.variants[stage.variant]),
      unit(owner.analyze(variant.stage, owner.preprocess(variant.stage, variant.setting, diagnostics), diagnostics)),
      output(owner.dialect.vulkan
                 ? glsl::writeVulkan(unit, stage.placements, clipSpaceOf(owner, variant.stage, options))
                 : glsl::writeVersion(unit, stage.placements, source().text, diagnostics)) {}

CompileJob LoweredStage::job(const BakeOptions& options) const {
    CompileJob job{unit.stage, glsl::printForCompiler(output), track.targets};
    if (!track.dialect.vulkan) {
        job.formatted = glsl::printForPeople(output);
        return job;
    }
    // Only what can change this job's output goes into it, since all of it goes into the key.
    job.options = {options.compile.optimization, options.compile.strip,
                   options.wants(Target::Msl) ? options.compile.mslVersion : 0,
                   options.wants(Target::Hlsl) ? options.compile.hlslVersion : 0};
    job.flipsY = clipSpaceOf(track, variant.stage, options) == glsl::ClipSpace::FromOpenGl;
    for (const Resource& resource : track.layout.resourcesOf(variant.variables))
        job.slots.push_back({resource.binding, resource.mslIndex, resource.hlslIndex, resource.samplerIndex});
    return job;
}

Reflection reflect(const Track& track, const LinkedStage& stage, const UsedSlots* used) {
    using enum glsl::Variable::Kind;
    const Variant& variant = track.variants[stage.variant];
    const auto isBound = [&](std::uint32_t binding) {
        return !used || std::ranges::binary_search(used->bindings, binding);
    };
    Reflection reflection{.resources = track.layout.resourcesOf(variant.variables)};
    std::erase_if(reflection.resources, [&](const Resource& resource) { return !isBound(resource.binding); });

    for (std::size_t i = 0; i < variant.variables.size(); ++i) {
        const glsl::Variable& variable = variant.variables[i];
        const glsl::Placement& placement = stage.placements[i];
        if (!placement.number)
            continue;
        const bool isDroppedAttribute = used && variant.stage == 0 && variable.kind == Input &&
                                        !std::ranges::binary_search(used->inputLocations, *placement.number);
        if ((variable.kind == Input && !isDroppedAttribute) || variable.kind == Output) {
            (variable.kind == Input ? reflection.inputs : reflection.outputs)
                .push_back({variable.name, variable.type, *placement.number, variable.arraySize, variable.flat});
        } else if (variable.kind == Value && variable.reached && isBound(placement.blockBinding)) {
            const auto packed =
                glsl::Std140::of(glsl::ValueType::parse(variable.type).value_or(glsl::ValueType{}), variable.arraySize);
            reflection.uniforms.push_back({variable.name, variable.type, placement.blockBinding, *placement.number,
                                           variable.arraySize, packed.arrayStride, packed.matrixStride,
                                           variable.initial});
        }
    }
    std::ranges::sort(reflection.inputs, {}, &StageVariable::location);
    std::ranges::sort(reflection.outputs, {}, &StageVariable::location);
    std::ranges::sort(reflection.uniforms, {},
                      [](const Uniform& uniform) { return std::pair(uniform.binding, uniform.offset); });
    return reflection;
}

} // namespace shaderbake
