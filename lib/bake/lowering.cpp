#include "bake/lowering.h"

#include "base/strings.h"
#include "glsl/demote_constants.h"
#include "glsl/printer.h"

#include <algorithm>

namespace shaderbake {
namespace {

/// Only the last stage before the rasteriser has the final position.
glsl::ClipSpace clipSpaceOf(const Compilation& compilation, std::size_t stage, const BakeOptions& options) {
    const bool isLast = compilation.program().feedsRasterizer(compilation.program().stages[stage].stage);
    return isLast && compilation.dialect.vulkan ? options.clipSpace : glsl::ClipSpace::Unchanged;
}

Resource describe(const BuiltinBuffer& buffer, std::span<const Resource> resources) {
    Resource described{
        .name = std::string(nameOf(buffer.kind)), .kind = Resource::Kind::UniformBlock, .builtin = buffer.kind};
    (described.isForHlslAlone() ? described.hlslIndex : described.mslIndex) = buffer.index;
    if (const auto image = std::ranges::find(resources, buffer.binding, &Resource::binding);
        buffer.kind == Resource::Builtin::ImageAtomics && image != resources.end()) {
        described.name = image->name;
        described.kind = Resource::Kind::StorageBuffer;
    }
    return described;
}

StageVariable describe(const glsl::Variable& variable, const glsl::Placement& placement, bool facesEngine) {
    const bool isBlock = !variable.members.empty();
    const glsl::Interpolation interpolation =
        isBlock || placement.interpolation.empty() ? variable.interpolation : placement.interpolation[0];
    return {variable.name,
            isBlock ? variable.members : variable.type.name,
            *placement.number,
            variable.type.arraySize(),
            interpolation.mode == glsl::Interpolation::Mode::Flat,
            facesEngine ? variable.component : 0};
}

} // namespace

LoweredStage::LoweredStage(const Compilation& owner, const LinkedStage& stage, const BakeOptions& options,
                           Diagnostics& diagnostics)
    : compilation(owner), linked(stage), variant(owner.variants[stage.variant]),
      unit(owner.analyze(variant, owner.preprocess(variant.stage, variant.setting, diagnostics), diagnostics)),
      output(owner.dialect.vulkan
                 ? glsl::writeVulkan(unit, stage.placements, clipSpaceOf(owner, variant.stage, options))
                 : glsl::writeVersion(unit, stage.placements, source().text, diagnostics)) {}

CompileJob LoweredStage::job(const BakeOptions& options) const {
    // Vulkan's GLSL lets a local constant have any initialiser. GLSL for OpenGL is shipped with its constants whole.
    glsl::Output compilable = output;
    const bool isDemoted = glsl::demoteUnfoldedConstants(compilable.tokens, compilation.dialect.vulkan
                                                                                ? glsl::ConstantScopes::Global
                                                                                : glsl::ConstantScopes::GlobalAndLocal);
    CompileJob job{unit.stage, glsl::printForCompiler(compilable), compilation.targets};
    job.hasDemotedConstants = isDemoted;
    if (!compilation.dialect.vulkan) {
        job.formatted = glsl::printForPeople(output);
        return job;
    }
    // Only what can change this job's output goes into it, since all of it goes into the key.
    job.options = options.compile;
    for (const Target target : allTargets)
        job.options.versions[target] = options.wants(target) ? options.compile.versions[target] : 0;
    job.flipsY = clipSpaceOf(compilation, variant.stage, options) == glsl::ClipSpace::FromOpenGl;
    for (const Resource& resource : resourcesOf(variant.io.variables, compilation.layout, linked.views)) {
        const glsl::Variable* image =
            resource.kind == Resource::Kind::Image ? findNamed(variant.io.variables, resource.name) : nullptr;
        job.slots.push_back({resource.binding, resource.mslIndex, resource.hlslIndex, resource.samplerIndex,
                             image ? compilation.layout.spareIndexOf(*image) : resource.mslIndex, resource.isReadOnly});
    }
    return job;
}

Reflection reflect(const Compilation& compilation, const LinkedStage& stage, const UsedSlots* used) {
    using enum glsl::Variable::Kind;
    const Variant& variant = compilation.variants[stage.variant];
    const auto isBound = [&](std::uint32_t binding) {
        return !used || std::ranges::binary_search(used->bindings, binding);
    };
    Reflection reflection{.resources = resourcesOf(variant.io.variables, compilation.layout, stage.views)};
    std::erase_if(reflection.resources, [&](const Resource& resource) { return !isBound(resource.binding); });
    for (const BuiltinBuffer& buffer : used ? std::span(used->builtinBuffers) : std::span<const BuiltinBuffer>())
        reflection.builtinBuffers.push_back(describe(buffer, reflection.resources));
    if (compilation.program().stages[variant.stage].stage == Stage::Compute)
        reflection.workGroupSize = variant.io.workGroup.size;

    for (std::size_t i = 0; i < variant.io.variables.size(); ++i) {
        const glsl::Variable& variable = variant.io.variables[i];
        const glsl::Placement& placement = stage.placements[i];
        if (!placement.number)
            continue;
        const bool isDroppedAttribute = used && variant.stage == 0 && variable.kind == Input &&
                                        !std::ranges::binary_search(used->inputLocations, *placement.number);
        if ((variable.kind == Input && !isDroppedAttribute) || variable.kind == Output) {
            const bool facesEngine =
                variant.stage == (variable.kind == Input ? 0 : compilation.program().stages.size() - 1);
            (variable.kind == Input ? reflection.inputs : reflection.outputs)
                .push_back(describe(variable, placement, facesEngine));
        } else if (variable.kind == Value && variable.reached && isBound(placement.blockBinding)) {
            const glsl::Std140 packed = std140Of(variable.type);
            reflection.uniforms.push_back({variable.name, variable.type.name, placement.blockBinding, *placement.number,
                                           variable.type.arraySize(), packed.arrayStride, packed.matrixStride,
                                           variable.initial});
        }
    }
    std::ranges::stable_sort(reflection.inputs, {}, &StageVariable::location);
    std::ranges::stable_sort(reflection.outputs, {}, &StageVariable::location);
    std::ranges::sort(reflection.uniforms, {},
                      [](const Uniform& uniform) { return std::pair(uniform.binding, uniform.offset); });
    return reflection;
}

} // namespace shaderbake
