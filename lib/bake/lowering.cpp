#include "bake/lowering.h"

#include "bake/sdl3.h"
#include "base/strings.h"
#include "glsl/demote_constants.h"
#include "glsl/printer.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

/// Only the last stage before the rasteriser has the final position.
glsl::ClipSpace clipSpaceOf(const Compilation& compilation, std::size_t stage, const BakeOptions& options) {
    const Program& program = compilation.program();
    const Stage kind = program.stages[stage].stage;
    const bool isLast = program.feedsRasterizer(kind) ||
                        (kind < Stage::Fragment && kind != Stage::TessControl && stage + 1 == program.stages.size());
    return isLast && !compilation.isForOpenGl() ? options.clipSpace : glsl::ClipSpace::Unchanged;
}

Resource describe(const BuiltinBuffer& buffer, std::span<const StageResource> resources) {
    Resource described{
        .name = std::string(nameOf(buffer.kind)), .kind = Resource::Kind::UniformBlock, .builtin = buffer.kind};
    (described.isForHlslAlone() ? described.hlslIndex : described.mslIndex) = buffer.index;
    if (const auto image = std::ranges::find(resources, buffer.binding, &StageResource::id);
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

std::vector<StageResource> resourcesOf(const Compilation& compilation, const LinkedStage& linked) {
    const Variant& variant = compilation.variants[linked.variant];
    const Stage stage = compilation.program().stages[variant.stage].stage;
    std::vector<StageResource> resources = resourcesOf(variant.io.variables, stage, compilation.layout, linked.views);
    for (StageResource& resource : resources)
        if (std::ranges::count(linked.clashingNames, resource.id) > 0)
            resource.glslName = fmt::format("{}_{}", resource.name, extensionOf(stage).substr(1));
    return resources;
}

ResourceSlots slotsOf(const StageResource& resource, const Layout& layout) {
    return {.binding = resource.id,
            .mslIndex = resource.mslIndex,
            .hlslIndex = resource.hlslIndex,
            .samplerIndex = resource.samplerIndex,
            .mslBufferIndex = resource.kind == Resource::Kind::Image ? resource.spareIndex : resource.mslIndex,
            .isReadOnly = resource.isReadOnly,
            .isAuthorsBlock = resource.isBuffer() && !layout.isGathered(resource.id),
            .kind = resource.kind,
            .hlslSpace = resource.hlslSpace,
            .vulkanSet = resource.set,
            .vulkanBinding = resource.binding,
            .webGpuBinding = resource.webGpuBinding.value_or(0),
            .glslName = resource.glslName};
}

/// These need SPIR-V 1.4, which came with Vulkan 1.2.
bool needsVulkan12(const glsl::Unit& unit) {
    return isVulkanOnly(unit.stage) || std::ranges::any_of(unit.extensions, [](const glsl::Extension& each) {
               return isOneOf(each.name.text, "GL_EXT_ray_query GL_EXT_ray_tracing GL_EXT_mesh_shader "
                                              "GL_EXT_shared_memory_block GL_EXT_descriptor_heap");
           });
}

DebugInfo debugInfoOf(const glsl::Output& output, const MappedText& source) {
    DebugInfo debug;
    const std::vector<const SourceFile*> files = source.files();
    for (const SourceFile* file : files)
        debug.files.push_back({file->path(), file->text()});
    debug.fileOfLine.resize(output.directives.size());
    debug.lineOfLine.resize(output.directives.size());
    for (const glsl::Token& token : output.tokens) {
        const Span origin = token.length > 0 ? token.originIn(source) : Span{};
        const auto file = std::ranges::find(files, origin.file);
        debug.fileOfLine.push_back(static_cast<std::uint32_t>(file - files.begin()));
        debug.lineOfLine.push_back(file == files.end() ? 0 : origin.file->lineAt(origin.offset));
    }
    return debug;
}

void addMembers(StageResource& resource, const CompiledInterface& compiled) {
    const auto block = std::ranges::find(compiled.blocks, resource.id, &CompiledInterface::Block::binding);
    if (block == compiled.blocks.end())
        return;
    resource.members = block->members;
    resource.size = glsl::roundUp(bytesOf(block->members), resource.kind == Resource::Kind::StorageBuffer ? 1 : 16);
}

void addVariables(Reflection& reflection, const Compilation& compilation, const LinkedStage& stage,
                  std::span<const StageResource> resources, const UsedSlots* used) {
    using enum glsl::Variable::Kind;
    const Variant& variant = compilation.variants[stage.variant];
    const bool isVulkan = compilation.program().dialect.isVulkan;
    for (std::size_t i = 0; i < variant.io.variables.size(); ++i) {
        const glsl::Variable& variable = variant.io.variables[i];
        const glsl::Placement& placement = stage.placements[i];
        if (!placement.number)
            continue;
        const bool isDroppedAttribute = used && !isVulkan && variable.stage == Stage::Vertex &&
                                        variable.kind == Input &&
                                        !std::ranges::binary_search(used->inputLocations, *placement.number);
        if ((variable.kind == Input && !isDroppedAttribute) || variable.kind == Output) {
            const bool facesEngine =
                variant.stage == (variable.kind == Input ? 0 : compilation.program().stages.size() - 1);
            (variable.kind == Input ? reflection.inputs : reflection.outputs)
                .push_back(describe(variable, placement, facesEngine || isVulkan));
        } else if (const auto block = std::ranges::find(resources, placement.blockBinding, &StageResource::id);
                   variable.kind == Value && variable.reached && block != resources.end()) {
            const glsl::Std140 packed = std140Of(variable.type);
            reflection.uniforms.push_back({variable.name, variable.type.name, block->binding, *placement.number,
                                           variable.type.arraySize(), packed.arrayStride, packed.matrixStride,
                                           variable.initial, block->set, variable.initialValue});
        }
    }
    std::ranges::stable_sort(reflection.inputs, {}, &StageVariable::location);
    std::ranges::stable_sort(reflection.outputs, {}, &StageVariable::location);
    std::ranges::sort(reflection.uniforms, {},
                      [](const Uniform& uniform) { return std::tuple(uniform.set, uniform.binding, uniform.offset); });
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
    const bool isForOpenGl = compilation.isForOpenGl();
    job.options = isForOpenGl ? CompileOptions{Optimization::None, false, options.compile.versions} : options.compile;
    for (const Target target : allTargets)
        if (std::ranges::none_of(job.targets,
                                 [&](Target made) { return (isForDirect3d(made) ? Target::Hlsl : made) == target; }))
            job.options.versions[target] = 0;
    if (!isForOpenGl)
        job.options.versions.glsl = {};
    job.options.vulkanVersion = options.vulkanVersion.value_or(needsVulkan12(unit) ? 12 : usualVulkanVersion);
    job.flipsY = clipSpaceOf(compilation, variant.stage, options) == glsl::ClipSpace::FromOpenGl;
    job.isAsAuthored = unit.isAsAuthored;
    job.varyings = linked.varyings;
    job.splitsSamplers = compilation.layout.model() == BindingModel::Kind::WebGpu;
    for (const StageResource& resource : resourcesOf(compilation, linked))
        job.slots.push_back(slotsOf(resource, compilation.layout));
    if (options.keepsSource && options.wants(Target::Spirv) && !isForOpenGl)
        job.debug = debugInfoOf(compilable, source().text);
    return job;
}

Reflection reflect(const Compilation& compilation, const LinkedStage& stage, const UsedSlots* used) {
    const Variant& variant = compilation.variants[stage.variant];
    const Stage kind = compilation.program().stages[variant.stage].stage;
    const bool isForSdl = compilation.layout.model() == BindingModel::Kind::Sdl3;
    std::vector<StageResource> resources = resourcesOf(compilation, stage);
    Reflection reflection;
    // SDL's numbers have no gaps, so what the optimiser dropped must still be bound.
    if (isForSdl)
        reflection.sdlCounts = countForSdl3(resources, kind);
    else if (used && !compilation.program().dialect.isVulkan)
        std::erase_if(resources,
                      [&](const StageResource& each) { return !std::ranges::binary_search(used->bindings, each.id); });
    if (used) {
        for (StageResource& resource : resources)
            addMembers(resource, used->compiled);
        for (const BuiltinBuffer& buffer : used->builtinBuffers)
            reflection.builtinBuffers.push_back(describe(buffer, resources));
        reflection.specializationConstants = used->compiled.constants;
    }
    if (hasWorkGroup(kind))
        reflection.workGroupSize = variant.io.workGroup.size;
    addVariables(reflection, compilation, stage, resources, used);
    reflection.resources.assign(resources.begin(), resources.end());
    std::ranges::stable_sort(reflection.resources, {}, [](const Resource& each) {
        return std::tuple(each.kind == Resource::Kind::PushConstants, each.set, each.binding);
    });
    return reflection;
}

} // namespace shaderbake
