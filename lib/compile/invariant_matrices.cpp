#include "compile/legalize.h"

#include <algorithm>

namespace shaderbake::spirv {
namespace {

bool holdsMatrix(const Module& module, Id type) {
    return containsType(module, type, [&](Id part) { return module[part].op == spv::OpTypeMatrix; });
}

/// `precise` holds for all that a variable's value is computed from, so this is as good as marking the output.
void passThroughPreciseVectors(Builder& builder, Id pointer) {
    Module& module = builder.module;
    const Id type = module.pointeeOf(pointer);
    if (module[type].op == spv::OpTypeVector || module.partCount(type) == 0) {
        const Id copy = builder.temporary(type);
        module.decorate(copy, spv::DecorationNoContraction);
        builder.store(copy, builder.load(pointer));
        builder.store(pointer, builder.load(copy));
        return;
    }
    for (std::uint32_t i = 0; i < module.partCount(type); ++i) {
        const Id index = module.constant(module.uintType(), i);
        passThroughPreciseVectors(builder, builder.access(pointer, {&index, 1}, module.partType(type, i)));
    }
}

} // namespace

void lowerInvariantMatrices(Module& module) {
    // Splitting the output into columns would not do: the next stage, which knows nothing of this, reads a matrix.
    for (const Id output : module.variables(spv::StorageClassOutput)) {
        const Id type = module.pointeeOf(output);
        const auto lower = [&](std::span<const Id> indices, Id partType) {
            Instructions& main = module.mainFunction();
            for (auto position = main.begin(); position != main.end(); ++position)
                if (Builder builder(module, main, position); position->op == spv::OpReturn)
                    passThroughPreciseVectors(builder, builder.access(output, indices, partType));
        };
        const auto removeMark = [&](const std::vector<std::uint32_t>& operands, spv::Op op) {
            return module.decorations.remove_if(
                       [&](const Instruction& each) { return each.op == op && each.operands == operands; }) > 0;
        };
        if (!holdsMatrix(module, type))
            continue;
        if (removeMark({output, spv::DecorationInvariant}, spv::OpDecorate))
            lower({}, type);
        for (std::uint32_t i = 0; module[type].op == spv::OpTypeStruct && i < module.partCount(type); ++i)
            if (holdsMatrix(module, module.partType(type, i)) &&
                removeMark({type, i, spv::DecorationInvariant}, spv::OpMemberDecorate))
                lower(std::array{module.constant(module.uintType(), i)}, module.partType(type, i));
    }
}

} // namespace shaderbake::spirv
