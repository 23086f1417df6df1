#include "compile/legalize.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::spirv {
namespace {

void lowerPushConstants(Module& module, const CompileJob& job) {
    for (const Id variable : module.variables(spv::StorageClassPushConstant)) {
        module.decorate(variable, spv::DecorationBinding, slotsOf(module, variable, job)->binding);
        module.decorate(variable, spv::DecorationDescriptorSet, 0);
        module[variable].operands[0] = spv::StorageClassUniform;
    }
    for (Instruction& type : module.declarations)
        if (type.op == spv::OpTypePointer && type.operands[0] == spv::StorageClassPushConstant)
            type.operands[0] = spv::StorageClassUniform;
}

void addInput(Module& module, const VaryingFix& fix) {
    const glsl::ValueType shape = glsl::ValueType::parse(fix.type).value();
    Id type = shape.isInteger() ? module.declare(spv::OpTypeInt, 0, {32, shape.scalar == glsl::Scalar::Int ? 1U : 0U})
                                : module.declare(spv::OpTypeFloat, 0, {32});
    type = module.vectorType(type, shape.rows);
    if (shape.isMatrix())
        type = module.declare(spv::OpTypeMatrix, 0, {type, shape.columns});
    if (fix.arraySize > 0)
        type = module.declare(spv::OpTypeArray, 0, {type, module.constant(module.uintType(), fix.arraySize)});
    const Id pointer = module.pointerType(spv::StorageClassInput, type);
    const Id variable = module.insert(module.declarations, module.declarations.end(),
                                      {spv::OpVariable, pointer, 0, {spv::StorageClassInput}});
    module.setName(variable, fmt::format("shaderbakeUnread{}", fix.location));
    module.decorate(variable, spv::DecorationLocation, fix.location);
    if (fix.isFlat || shape.isInteger())
        module.decorate(variable, spv::DecorationFlat);
    module.entryPoint().operands.push_back(variable);
}

void dropInput(Module& module, std::uint32_t location) {
    for (const Id variable : module.variables(spv::StorageClassInput)) {
        if (module.decoration(variable, spv::DecorationLocation) != location)
            continue;
        bool isRead = false;
        rewriteInstructions(module, [&](const Instruction& each, Builder&) {
            isRead = isRead || ((each.op == spv::OpLoad || each.isAccessChain()) && each.operands[0] == variable);
        });
        if (!isRead)
            module.removeFromInterface(variable);
    }
}

} // namespace

void removeDebugPrints(Module& module) {
    const auto importsPrintf = [](const Instruction& each) {
        return each.op == spv::OpExtInstImport && stringAt(each.operands) == "NonSemantic.DebugPrintf";
    };
    if (std::ranges::none_of(module.preamble, importsPrintf))
        return;
    for (Instructions& function : module.functions)
        function.remove_if([&](const Instruction& each) {
            return each.op == spv::OpExtInst && importsPrintf(module[each.operands[0]]);
        });
    module.preamble.remove_if([&](const Instruction& each) {
        return importsPrintf(each) ||
               (each.op == spv::OpExtension && stringAt(each.operands) == "SPV_KHR_non_semantic_info");
    });
}

void prepareForTranslation(Module& module, const CompileJob& job) {
    constexpr std::uint32_t spirv13 = 0x10300;
    lowerPushConstants(module, job);
    removeDebugPrints(module);
    module.version() = std::min(module.version(), spirv13);
    std::vector<Id>& entry = module.entryPoint().operands;
    const auto isOther = [&](Id variable) {
        return module.storageOf(variable) != spv::StorageClassInput &&
               module.storageOf(variable) != spv::StorageClassOutput;
    };
    entry.erase(std::remove_if(entry.begin() + startOfInterface, entry.end(), isOther), entry.end());
}

void matchPreviousStage(Module& module, std::span<const VaryingFix> fixes) {
    for (const VaryingFix& fix : fixes) {
        if (fix.action == VaryingFix::Action::AddInput)
            addInput(module, fix);
        else if (fix.action == VaryingFix::Action::DropInput)
            dropInput(module, fix.location);
    }
}

} // namespace shaderbake::spirv
