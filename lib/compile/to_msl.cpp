#include "compile/feature_checks.h"
#include "compile/legalize.h"
#include "compile/text_fixes.h"
#include "compile/translation.h"

#include <fmt/format.h>
#include <spirv_msl.hpp>

#include <algorithm>

namespace shaderbake {
namespace {

using spirv::Id;

/// Where SPIRV-Cross puts the sizes of storage buffers.
constexpr std::uint32_t bufferSizesIndex = 25;

/// SPIRV-Cross flattens structs, matrices and arrays of vectors by itself, but no other arrays.
bool isAwkwardInMsl(const spirv::Module& module, Id variable) {
    const auto isComposite = [&](Id type) {
        return module.partCount(type) > 0 && module[type].op != spv::OpTypeVector;
    };
    const Id type = module.pointeeOf(variable);
    // It also loses track of a name that it has joined from parts with two underscores between them.
    const auto hasOuterUnderscore = [&](const spirv::Instruction& name) {
        const bool isMember = name.op == spv::OpMemberName;
        const std::string text = spirv::stringAt(std::span(name.operands).subspan(isMember ? 2 : 1));
        return (text.ends_with('_') || (isMember && text.starts_with('_'))) &&
               (isMember ? spirv::containsType(module, type, [&](Id part) { return part == name.operands[0]; })
                         : name.operands[0] == variable);
    };
    return isComposite(type) &&
           (spirv::containsType(
                module, type, [&](Id part) { return module.isArray(part) && isComposite(module.partType(part, 0)); }) ||
            std::ranges::any_of(module.names, hasOuterUnderscore));
}

/// SPIRV-Cross stores a struct's bools as shorts, and converts only single ones.
bool hasBoolsInStructs(const spirv::Module& module) {
    bool hasSeveral = false;
    for (const spirv::Instruction& type : module.declarations) {
        if (type.op == spv::OpTypeInt && type.operands[0] == 16)
            return false;
        for (const Id member : type.op == spv::OpTypeStruct ? type.operands : std::vector<Id>())
            hasSeveral =
                hasSeveral || (module[member].op != spv::OpTypeBool && module[member].op != spv::OpTypeStruct &&
                               module[module.scalarOf(member)].op == spv::OpTypeBool);
    }
    return hasSeveral;
}

CompiledObject writeMsl(const spirv::Module& module, const CompileJob& job) {
    Translator<spirv_cross::CompilerMSL> compiler(module);
    auto options = compiler.get_msl_options();
    options.set_msl_version(job.options.versions[Target::Msl] / 10, job.options.versions[Target::Msl] % 10);
    options.buffer_size_buffer_index = bufferSizesIndex;
    options.texture_buffer_native = job.options.versions[Target::Msl] >= 21;
    compiler.set_msl_options(options);
    for (const ResourceSlots& slots : job.slots) {
        spirv_cross::MSLResourceBinding binding;
        binding.stage = compiler.get_execution_model();
        binding.binding = slots.binding;
        binding.msl_texture = slots.mslIndex;
        binding.msl_buffer = slots.mslBufferIndex;
        binding.msl_sampler = slots.samplerIndex;
        compiler.add_msl_resource_binding(binding);
    }
    std::string text = runCompiler(
        compiler, [&] { return compiler.textSoFar(); }, Target::Msl, job);
    if (hasBoolsInStructs(module))
        text = withShortsAsBools(text);
    text = withOptionalFunctionConstants(std::move(text));
    // Metal reserves `main`.
    return {Target::Msl, std::move(text),
            compiler.get_cleansed_entry_point_name("main", compiler.get_execution_model())};
}

void addBuiltinBuffersOfMsl(spirv::Module& module, const CompileJob& job, CompileResult& result) {
    const auto slotsOf = [&](Id variable) {
        return std::ranges::find(job.slots, module.decoration(variable, spv::DecorationBinding),
                                 &ResourceSlots::binding);
    };
    std::set<BuiltinBuffer> buffers;
    spirv::rewriteInstructions(module, [&](const spirv::Instruction& each, spirv::Builder&) {
        if (each.op == spv::OpArrayLength)
            buffers.insert({Resource::Builtin::BufferSizes, bufferSizesIndex});
        const auto image = each.op == spv::OpImageTexelPointer ? slotsOf(module.pathOf(each.operands[0]).root->result)
                                                               : job.slots.end();
        if (image != job.slots.end())
            buffers.insert({Resource::Builtin::ImageAtomics, image->mslBufferIndex, image->binding});
    });
    for (const BuiltinBuffer& buffer : buffers) {
        const auto hasIndex = [&](Id block) {
            return slotsOf(block) != job.slots.end() && slotsOf(block)->mslIndex == buffer.index;
        };
        if (buffer.index >= metalBufferSlots || std::ranges::count(buffers, buffer.index, &BuiltinBuffer::index) > 1 ||
            std::ranges::any_of(module.variables(spv::StorageClassUniform), hasIndex) ||
            std::ranges::any_of(module.variables(spv::StorageClassStorageBuffer), hasIndex))
            result.faults.push_back({CompileFault::Kind::Translation, 0, "msl",
                                     fmt::format("it has too many buffers to leave buffer({}) for '{}'", buffer.index,
                                                 nameOf(buffer.kind))});
        result.used.builtinBuffers.push_back(buffer);
    }
}

} // namespace

void translateToMsl(const StageModules& modules, const CompileJob& job, CompileResult& result) {
    spirv::Module module(modules.optimized);
    spirv::prepareForTranslation(module, job);
    if (const std::vector<CompileFault> faults = spirv::checkForMsl(module, job); !faults.empty()) {
        result.faults.insert(result.faults.end(), faults.begin(), faults.end());
        return;
    }
    spirv::lowerGatherOffsets(module);
    spirv::splitPaddedLoads(module);
    spirv::rebuildBlockArrays(module);
    spirv::splitInterface(module, [&](Id variable) { return isAwkwardInMsl(module, variable); });
    addBuiltinBuffersOfMsl(module, job, result);
    try {
        result.objects.push_back(withSafeNames(module, mslVocabulary, [&] { return writeMsl(module, job); }));
    } catch (const TranslationError& error) {
        result.faults.push_back(error.fault);
    }
}

} // namespace shaderbake
