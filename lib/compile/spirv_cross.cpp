#include "compile/steps.h"

#include <spirv_hlsl.hpp>
#include <spirv_msl.hpp>
#include <spirv_parser.hpp>

namespace shaderbake {
namespace {

CompiledObject finishTranslation(spirv_cross::CompilerGLSL& compiler, Target target, const CompileJob& job) {
    auto options = compiler.get_common_options();
    options.vertex.flip_vert_y = job.flipsY;
    compiler.set_common_options(options);
    std::string source = compiler.compile();
    // Metal reserves `main`. HLSL's is always that.
    return {target, std::move(source),
            target == Target::Msl ? compiler.get_cleansed_entry_point_name("main", compiler.get_execution_model())
                                  : "main"};
}

CompiledObject toMsl(const spirv_cross::ParsedIR& module, const CompileJob& job) {
    spirv_cross::CompilerMSL compiler(module);
    auto options = compiler.get_msl_options();
    options.set_msl_version(job.options.mslVersion / 10, job.options.mslVersion % 10);
    compiler.set_msl_options(options);
    for (const ResourceSlots& slots : job.slots) {
        spirv_cross::MSLResourceBinding binding;
        binding.stage = compiler.get_execution_model();
        binding.binding = slots.binding;
        binding.msl_buffer = binding.msl_texture = slots.mslIndex;
        binding.msl_sampler = slots.samplerIndex;
        compiler.add_msl_resource_binding(binding);
    }
    return finishTranslation(compiler, Target::Msl, job);
}

CompiledObject toHlsl(const spirv_cross::ParsedIR& module, const CompileJob& job) {
    spirv_cross::CompilerHLSL compiler(module);
    auto options = compiler.get_hlsl_options();
    options.shader_model = job.options.hlslVersion;
    // Direct3D has no point size; without these, a shader that names it is refused.
    options.point_size_compat = options.point_coord_compat = true;
    options.force_storage_buffer_as_uav = true;
    compiler.set_hlsl_options(options);
    for (const ResourceSlots& slots : job.slots) {
        spirv_cross::HLSLResourceBinding binding;
        binding.stage = compiler.get_execution_model();
        binding.binding = slots.binding;
        binding.cbv.register_binding = binding.uav.register_binding = binding.srv.register_binding = slots.hlslIndex;
        binding.sampler.register_binding = slots.samplerIndex;
        compiler.add_hlsl_resource_binding(binding);
    }
    compiler.remap_num_workgroups_builtin();
    return finishTranslation(compiler, Target::Hlsl, job);
}

} // namespace

std::vector<CompiledObject> translate(const SpirvWords& module, const CompileJob& job,
                                      std::vector<CompileFault>& faults) {
    std::vector<CompiledObject> objects;
    std::optional<spirv_cross::Parser> parser;
    for (const Target target : job.targets) {
        if (target != Target::Msl && target != Target::Hlsl)
            continue;
        try {
            if (!parser)
                parser.emplace(module.data(), module.size()).parse();
            objects.push_back((target == Target::Msl ? toMsl : toHlsl)(parser->get_parsed_ir(), job));
        } catch (const spirv_cross::CompilerError& error) {
            faults.push_back({.kind = CompileFault::Kind::Translation,
                              .subject = std::string(nameOf(target)),
                              .text = error.what()});
        }
    }
    return objects;
}

} // namespace shaderbake
