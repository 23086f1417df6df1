#include "compile/feature_checks.h"
#include "compile/legalize.h"
#include "compile/text_fixes.h"
#include "compile/translation.h"

#include <spirv_hlsl.hpp>

#include <algorithm>

namespace shaderbake {
namespace {

using spirv::Id;

/// The last of Direct3D 11's slots. A stage needs one such buffer at most.
constexpr std::uint32_t builtinBufferRegister = direct3dBlockSlots - 1;

bool isForFxc(const CompileJob& job) {
    return job.options.versions[Target::Hlsl] < spirv::firstDxcModel;
}

bool isAwkwardInHlsl(const spirv::Module& module, Id variable, const CompileJob& job) {
    const Id type = module.pointeeOf(variable);
    const spv::StorageClass storage = module.storageOf(variable);
    const auto isMatrix = [&](Id part) { return module[part].op == spv::OpTypeMatrix; };
    if (module.sharesLocation(variable))
        return true;
    if (job.stage == glsl::Stage::Vertex && storage == spv::StorageClassInput)
        return module.isArray(type) && isMatrix(module.withoutArrays(type));
    // HLSL gives a matrix a semantic for each of GLSL's rows, where GLSL has a location for each column.
    const auto isTall = [&](Id part) {
        return isMatrix(part) && module.partCount(module.partType(part, 0)) > module.partCount(part);
    };
    // FXC misplaces the members of a struct that holds more than vectors, and DXC can crash on one.
    const auto isNestedStruct = [&](Id part) {
        return module[part].op == spv::OpTypeStruct && !module.decoration(part, spv::DecorationBlock) &&
               std::ranges::any_of(module[part].operands, [&](Id member) {
                   return module.partCount(member) > 0 && module[member].op != spv::OpTypeVector;
               });
    };
    return spirv::containsType(module, type, isTall) || spirv::containsType(module, type, isNestedStruct) ||
           (module.isArray(type) && module.decoration(module.withoutArrays(type), spv::DecorationBlock));
}

/// Unoptimised code declares resources that nothing uses, and those have no register when registers are scarce.
void removeUnboundResources(spirv::Module& module, const CompileJob& job) {
    for (const auto storage :
         {spv::StorageClassUniform, spv::StorageClassUniformConstant, spv::StorageClassStorageBuffer})
        for (const Id variable : module.variables(storage))
            if (!spirv::slotsOf(module, variable, job))
                module.removeVariable(variable);
}

/// Direct3D's reflection knows a storage buffer by its variable, which GLSL lets go without a name.
void nameStorageBuffers(spirv::Module& module) {
    for (const Id buffer : module.variables(spv::StorageClassStorageBuffer))
        if (const std::string block = module.nameOf(module.pointeeOf(buffer));
            module.nameOf(buffer).empty() && !block.empty())
            module.setName(buffer, block);
}

void legalizeForHlsl(spirv::Module& module, const StageModules& modules, const CompileJob& job) {
    removeUnboundResources(module, job);
    if (job.isAsAuthored)
        nameStorageBuffers(module);
    spirv::matchPreviousStage(module, job.varyings);
    spirv::zeroUnsetVariables(module, modules.unoptimized);
    spirv::clampConstantSubscripts(module);
    if (isForFxc(job)) {
        spirv::exposeLoopCounts(module);
        spirv::keepLoopsWithDerivatives(module);
        spirv::lowerDynamicStores(module);
        spirv::completeReturns(module);
    }
    spirv::lowerGatherOffsets(module);
    spirv::lowerMissingArithmetic(module);
    std::vector<Id> copiedInputs =
        spirv::splitInterface(module, [&](Id variable) { return isAwkwardInHlsl(module, variable, job); });
    spirv::lowerInvariantMatrices(module);
    // SPIRV-Cross itself puts a matrix attribute together from its columns.
    for (const Id input : module.variables(spv::StorageClassInput))
        if (job.stage == glsl::Stage::Vertex && module[module.pointeeOf(input)].op == spv::OpTypeMatrix)
            copiedInputs.push_back(input);
    if (isForFxc(job))
        spirv::lowerDynamicLoads(module, copiedInputs);
    spirv::repackTightBlocks(module);
    spirv::repackStructs(module, spirv::Repacking::WhereMisplaced);
}

CompiledObject writeHlsl(const spirv::Module& module, const CompileJob& job) {
    Translator<spirv_cross::CompilerHLSL> compiler(module);
    auto options = compiler.get_hlsl_options();
    options.shader_model = job.options.versions[Target::Hlsl];
    // Direct3D has no point size; without these, a shader that names it is refused. The author gets a warning.
    options.point_size_compat = options.point_coord_compat = true;
    options.enable_16bit_types = job.isAsAuthored && options.shader_model >= 62;
    options.nonwritable_uav_texture_as_srv = std::ranges::any_of(
        job.slots, [](const ResourceSlots& slots) { return slots.kind == Resource::Kind::Image && slots.isReadOnly; });
    options.flatten_matrix_vertex_input_semantics = true;
    compiler.set_hlsl_options(options);
    for (const ResourceSlots& slots : job.slots) {
        spirv_cross::HLSLResourceBinding binding;
        binding.stage = compiler.get_execution_model();
        binding.binding = slots.binding;
        binding.cbv.register_binding = binding.uav.register_binding = binding.srv.register_binding = slots.hlslIndex;
        binding.sampler.register_binding = slots.samplerIndex;
        for (auto* each : {&binding.cbv, &binding.uav, &binding.srv, &binding.sampler})
            each->register_space = slots.hlslSpace;
        compiler.add_hlsl_resource_binding(binding);
        if (!slots.isReadOnly)
            compiler.set_hlsl_force_storage_buffer_as_uav(0, slots.binding);
    }
    compiler.set_hlsl_aux_buffer_binding(spirv_cross::HLSL_AUX_BINDING_BASE_VERTEX_INSTANCE, builtinBufferRegister, 0);
    if (const Id counts = compiler.remap_num_workgroups_builtin()) {
        // Its own set keeps it from matching any of the job's slots.
        spirv_cross::HLSLResourceBinding binding;
        binding.stage = compiler.get_execution_model();
        binding.desc_set = 1;
        binding.cbv.register_binding = builtinBufferRegister;
        compiler.add_hlsl_resource_binding(binding);
        compiler.set_decoration(counts, spv::DecorationDescriptorSet, 1);
        compiler.set_decoration(counts, spv::DecorationBinding, 0);
    }
    const std::string text = runCompiler(
        compiler, [&] { return compiler.textSoFar(); }, Target::Hlsl, job);
    return {Target::Hlsl, withCentroidIntrinsic(isForFxc(job) ? withoutContinueInSwitch(text) : text), "main"};
}

void addBuiltinBuffers(spirv::Module& module, const CompileJob& job, CompileResult& result) {
    const bool countsGroups = usesBuiltin(module, spv::BuiltInNumWorkgroups);
    if (!countsGroups && !usesBuiltin(module, spv::BuiltInBaseVertex) && !usesBuiltin(module, spv::BuiltInBaseInstance))
        return;
    // Several targets are made from HLSL.
    const BuiltinBuffer buffer{countsGroups ? Resource::Builtin::NumWorkGroups : Resource::Builtin::BaseVertex,
                               builtinBufferRegister};
    if (std::ranges::count(result.used.builtinBuffers, buffer) == 0)
        result.used.builtinBuffers.push_back(buffer);
    for (const Id block : module.variables(spv::StorageClassUniform)) {
        const auto slots =
            std::ranges::find(job.slots, module.decoration(block, spv::DecorationBinding), &ResourceSlots::binding);
        const Id type = module.pointeeOf(block);
        if (slots != job.slots.end() && slots->hlslSpace == 0 &&
            slots->hlslIndex + (module.isArray(type) ? module.partCount(type) : 1) > builtinBufferRegister)
            result.faults.push_back(
                {CompileFault::Kind::Translation, 0, "hlsl",
                 "its uniform blocks reach b13, where HLSL gets the built-in variables that it lacks"});
    }
}

} // namespace

void translateToHlsl(const StageModules& modules, const CompileJob& job, CompileResult& result) {
    spirv::Module module(modules.optimized);
    spirv::prepareForTranslation(module, job);
    if (const std::vector<CompileFault> faults = spirv::checkForHlsl(module, job); !faults.empty()) {
        result.faults.insert(result.faults.end(), faults.begin(), faults.end());
        return;
    }
    legalizeForHlsl(module, modules, job);
    addBuiltinBuffers(module, job, result);
    const auto write = [&] {
        try {
            return writeHlsl(module, job);
        } catch (const TranslationError& error) {
            // SPIRV-Cross miscounts the size of some structs that HLSL would lay out well.
            if (error.fault.text.find("packing") == std::string::npos)
                throw;
            spirv::repackStructs(module, spirv::Repacking::All);
            return writeHlsl(module, job);
        }
    };
    try {
        result.objects.push_back(withSafeNames(module, hlslVocabulary, write));
    } catch (const TranslationError& error) {
        result.faults.push_back(error.fault);
    }
}

} // namespace shaderbake
