// Vulkan's GLSL to OpenGL's. Source that is OpenGL's already never comes here.
#include "compile/legalize.h"
#include "compile/translation.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace shaderbake {
namespace {

using GlslCompiler = Translator<spirv_cross::CompilerGLSL>;

/// A block is known to OpenGL by its type's name, and anything else by its own.
void setLinkName(spirv::Module& module, spirv::Id variable, const std::string& name) {
    const spirv::Id type = module.withoutArrays(module.pointeeOf(variable));
    module.setName(module.decoration(type, spv::DecorationBlock) ? type : variable, name);
}

void nameForLinking(spirv::Module& module, const CompileJob& job) {
    for (const VaryingFix& fix : job.varyings) {
        const bool isInput = fix.action == VaryingFix::Action::RenameInput;
        for (const spirv::Id variable : module.variables(isInput ? spv::StorageClassInput : spv::StorageClassOutput))
            if (!fix.name.empty() && module.decoration(variable, spv::DecorationLocation) == fix.location)
                setLinkName(module, variable, fix.name);
    }
    for (const auto storage : {spv::StorageClassUniform, spv::StorageClassUniformConstant,
                               spv::StorageClassStorageBuffer, spv::StorageClassPushConstant}) {
        for (const spirv::Id variable : module.variables(storage)) {
            const ResourceSlots* slots = slotsOf(module, variable, job);
            if (!slots || (slots->glslName.empty() && storage != spv::StorageClassPushConstant))
                continue;
            if (storage != spv::StorageClassPushConstant) {
                setLinkName(module, variable, slots->glslName);
                continue;
            }
            // Push constants become a uniform struct, which takes the block's name so that the manifest gives it.
            const spirv::Id type = module.pointeeOf(variable);
            const std::string name = slots->glslName.empty() ? module.nameOf(type) : slots->glslName;
            module.setName(variable, name);
            module.setName(type, name + "Members");
            module.decorations.remove_if([&](const spirv::Instruction& each) {
                return each.op == spv::OpMemberDecorate && each.operands[0] == type &&
                       each.operands[2] == spv::DecorationOffset;
            });
        }
    }
}

/// OpenGL has no separate samplers, so each pair that is used together becomes one.
void combineSamplers(GlslCompiler& compiler) {
    const spirv_cross::VariableID dummy = compiler.build_dummy_sampler_for_combined_images();
    compiler.build_combined_image_samplers();
    std::set<std::uint32_t> named;
    for (const auto& [combined, texture, sampler] : compiler.get_combined_image_samplers()) {
        const bool isFirst = named.insert(texture).second;
        compiler.set_name(combined, isFirst ? compiler.get_name(texture)
                                            : fmt::format("{}_{}", compiler.get_name(texture),
                                                          sampler == dummy ? "fetch" : compiler.get_name(sampler)));
        if (isFirst)
            compiler.set_decoration(combined, spv::DecorationBinding,
                                    compiler.get_decoration(texture, spv::DecorationBinding));
    }
    for (const std::uint32_t texture : named)
        compiler.set_name(texture, "");
}

std::string writeGlsl(const spirv::Module& module, const CompileJob& job) {
    GlslCompiler compiler(module);
    const glsl::Version version = job.options.versions.glsl;
    auto options = compiler.get_common_options();
    options.version = static_cast<std::uint32_t>(version.number);
    options.es = version.es;
    options.enable_420pack_extension = false;
    options.fragment.default_float_precision = spirv_cross::CompilerGLSL::Options::Highp;
    compiler.set_common_options(options);
    try {
        combineSamplers(compiler);
    } catch (const spirv_cross::CompilerError&) {
        throw TranslationError{
            {CompileFault::Kind::Translation, 0, "glsl",
             "OpenGL has no separate samplers, and these are paired with textures only at run time"}};
    }
    return runCompiler(
        compiler, [&] { return compiler.textSoFar(); }, Target::Glsl, job);
}

} // namespace

void translateToGlsl(const StageModules& modules, const CompileJob& job, CompileResult& result) {
    spirv::Module module(modules.optimized);
    nameForLinking(module, job);
    spirv::removeDebugPrints(module);
    // OpenGL has no sets, and counts buffers and textures apart, as Metal does.
    for (spirv::Instruction& each : module.decorations)
        if (each.op == spv::OpDecorate && each.operands[1] == spv::DecorationBinding)
            each.operands[2] = std::ranges::find(job.slots, each.operands[2], &ResourceSlots::binding)->mslIndex;
    try {
        const CompileJob written{job.stage, writeGlsl(module, job), {Target::Glsl}};
        // SPIRV-Cross writes much that a version lacks without complaint.
        std::vector<CompileFault> refusals;
        compileGlsl(written, LineNumbers::Drop, refusals);
        if (refusals.empty())
            return result.objects.push_back({Target::Glsl, written.source, "main"});
        const CompileFault& first = refusals[0];
        result.faults.push_back({CompileFault::Kind::Translation, 0, "glsl",
                                 fmt::format("GLSL {} refuses {}{}", job.options.versions.glsl.name(),
                                             first.subject.empty() ? "it: " : "'" + first.subject + "': ", first.text),
                                 "a later --glsl-version may have it"});
    } catch (const TranslationError& error) {
        result.faults.push_back(error.fault);
    }
}

} // namespace shaderbake
