#include "compile/legalize.h"

#include <GLSL.std.450.h>

#include <bit>

namespace shaderbake::spirv {
namespace {

/// Operations whose operands and result all have one type.
struct Arithmetic {
    Builder& builder;
    Id type;

    Id operator()(spv::Op op, Id a, Id b) const { return builder.emit(op, type, {a, b}); }
    Id constant(std::uint32_t bits) const { return builder.module.constant(type, bits); }
    Id real(float number) const { return constant(std::bit_cast<std::uint32_t>(number)); }
    /// `value` where the comparison holds, and 0 elsewhere.
    Id where(spv::Op comparison, Id a, Id b, Id value) const {
        Module& module = builder.module;
        const Id holds = builder.emit(comparison, module.vectorType(module.boolType(), module.partCount(type)), {a, b});
        return builder.emit(spv::OpSelect, type, {holds, value, constant(0)});
    }
};

Id inverseHyperbolic(const Instruction& call, Builder& builder) {
    const Arithmetic math{builder, call.type};
    const auto apply = [&](GLSLstd450 function, Id argument) {
        return builder.emit(spv::OpExtInst, call.type, {call.operands[0], function, argument});
    };
    const Id x = call.operands[2], one = math.real(1);
    if (call.operands[1] == GLSLstd450Atanh) {
        const Id sum = math(spv::OpFAdd, one, x), difference = math(spv::OpFSub, one, x);
        const Id logarithm = apply(GLSLstd450Log, math(spv::OpFDiv, sum, difference));
        return math(spv::OpFMul, math.real(0.5), logarithm);
    }
    const bool isSine = call.operands[1] == GLSLstd450Asinh;
    const Id square = math(spv::OpFMul, x, x);
    const Id root = apply(GLSLstd450Sqrt, math(isSine ? spv::OpFAdd : spv::OpFSub, square, one));
    // asinh is odd. Taking |x| keeps the sum from cancelling for a negative x.
    const Id logarithm = apply(GLSLstd450Log, math(spv::OpFAdd, isSine ? apply(GLSLstd450FAbs, x) : x, root));
    return isSine ? math(spv::OpFMul, apply(GLSLstd450FSign, x), logarithm) : logarithm;
}

/// The high word of a product, from products of 16-bit halves.
Id highProduct(const Arithmetic& math, Id a, Id b) {
    const auto low = [&](Id x) { return math(spv::OpBitwiseAnd, x, math.constant(0xFFFF)); };
    const auto high = [&](Id x) { return math(spv::OpShiftRightLogical, x, math.constant(16)); };
    const auto multiplyAdd = [&](Id x, Id y, Id z) { return math(spv::OpIAdd, math(spv::OpIMul, x, y), z); };
    const Id a0 = low(a), a1 = high(a), b0 = low(b), b1 = high(b);
    const Id first = multiplyAdd(a1, b0, high(math(spv::OpIMul, a0, b0)));
    const Id second = multiplyAdd(a0, b1, low(first));
    const Id most = multiplyAdd(a1, b1, high(first));
    return math(spv::OpIAdd, most, high(second));
}

Id extendedArithmetic(const Instruction& operation, Builder& builder) {
    const Arithmetic math{builder, builder.module.partType(operation.type, 0)};
    const Id a = operation.operands[0], b = operation.operands[1];
    const bool adds = operation.op == spv::OpIAddCarry, subtracts = operation.op == spv::OpISubBorrow;
    const Id low = math(adds ? spv::OpIAdd : subtracts ? spv::OpISub : spv::OpIMul, a, b);
    Id high =
        adds || subtracts ? math.where(spv::OpULessThan, adds ? low : a, b, math.constant(1)) : highProduct(math, a, b);
    if (operation.op == spv::OpSMulExtended)
        for (const auto& [factor, other] : {std::pair(a, b), std::pair(b, a)})
            high = math(spv::OpISub, high, math.where(spv::OpSLessThan, factor, math.constant(0), other));
    return builder.emit(spv::OpCompositeConstruct, operation.type, {low, high});
}

} // namespace

void lowerGatherOffsets(Module& module) {
    rewriteInstructions(module, [&](Instruction& gather, Builder& builder) {
        if ((gather.op != spv::OpImageGather && gather.op != spv::OpImageDrefGather) || gather.operands.size() != 5 ||
            gather.operands[3] != spv::ImageOperandsConstOffsetsMask)
            return;
        // Each offset names the texel at i0, j0 of its own gather, which is the fourth.
        std::vector<Id> texels;
        for (const Id offset : module[gather.operands[4]].operands) {
            std::vector<Id> operands(gather.operands.begin(), gather.operands.begin() + 3);
            operands.insert(operands.end(), {spv::ImageOperandsConstOffsetMask, offset});
            texels.push_back(builder.extract(builder.emit(gather.op, gather.type, std::move(operands)), 3));
        }
        builder.replaceWith(builder.emit(spv::OpCompositeConstruct, gather.type, std::move(texels)));
    });
}

void lowerMissingArithmetic(Module& module) {
    rewriteInstructions(module, [&](Instruction& operation, Builder& builder) {
        if (operation.op >= spv::OpIAddCarry && operation.op <= spv::OpSMulExtended)
            builder.replaceWith(extendedArithmetic(operation, builder));
        else if (operation.op == spv::OpExtInst && operation.operands[1] >= GLSLstd450Asinh &&
                 operation.operands[1] <= GLSLstd450Atanh && module[module.scalarOf(operation.type)].operands[0] == 32)
            builder.replaceWith(inverseHyperbolic(operation, builder));
    });
}

} // namespace shaderbake::spirv
