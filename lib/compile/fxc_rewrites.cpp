#include "compile/control_flow.h"
#include "compile/legalize.h"

#include <algorithm>

namespace shaderbake::spirv {
namespace {

/// `whole` with the part that `indices` lead to replaced by `value`, using no subscript that is not a constant.
Id withPart(Builder& builder, Id whole, std::span<const Id> indices, Id value) {
    if (indices.empty())
        return value;
    Module& module = builder.module;
    const auto known = module.numberOf(indices[0]);
    std::vector<Id> parts;
    for (std::uint32_t i = 0; i < module.partCount(module[whole].type); ++i) {
        const Id old = builder.extract(whole, i);
        Id part = known && *known != i ? old : withPart(builder, old, indices.subspan(1), value);
        if (!known) {
            const Id number = module.constant(module[indices[0]].type, i);
            const Id isChosen = builder.emit(spv::OpIEqual, module.boolType(), {indices[0], number});
            part = builder.emit(spv::OpSelect, module[old].type, {isChosen, part, old});
        }
        parts.push_back(part);
    }
    return builder.emit(spv::OpCompositeConstruct, module[whole].type, std::move(parts));
}

class DynamicStoreLowerer {
public:
    DynamicStoreLowerer(Module& module, Instructions& function) : module_(module), function_(function) {}

    void run() {
        for (auto position = function_.begin(); position != function_.end(); ++position) {
            Builder builder(module_, function_, position);
            const std::vector<Id>& operands = position->operands;
            if (position->op == spv::OpStore)
                lowerStore(*position, builder);
            else if (position->op == spv::OpVectorInsertDynamic && isDynamic(operands[2], *position))
                builder.replaceWith(withPart(builder, operands[0], {&operands[2], 1}, operands[1]));
        }
    }

private:
    bool isDynamic(Id index, const Instruction& use) {
        if (module_.numberOf(index))
            return false;
        if (!flow_)
            flow_.emplace(module_, function_);
        return !flow_->sourcesAt(index, use).isConstant();
    }

    void lowerStore(Instruction& store, Builder& builder) {
        // Buffers and shared memory are addressed in bytes, and other invocations may be writing the rest.
        const spv::StorageClass storage = module_.storageOf(store.operands[0]);
        if (storage != spv::StorageClassFunction && storage != spv::StorageClassPrivate &&
            storage != spv::StorageClassOutput)
            return;
        const AccessPath path = module_.pathOf(store.operands[0]);
        const std::span<const Id> indices = path.indices;
        walkPath(module_, module_.pointeeOf(path.root->result), indices, [&](std::size_t at, Id type) {
            const bool isRegister = module_[type].op == spv::OpTypeVector || module_[type].op == spv::OpTypeMatrix;
            if (!isRegister || !isDynamic(indices[at], store))
                return false;
            const Id pointer = builder.access(path.root->result, indices.first(at), type);
            store.operands = {pointer,
                              withPart(builder, builder.load(pointer), indices.subspan(at), store.operands[1])};
            return true;
        });
    }

    Module& module_;
    Instructions& function_;
    std::optional<ControlFlow> flow_;
};

} // namespace

void lowerDynamicStores(Module& module) {
    for (Instructions& function : module.functions)
        DynamicStoreLowerer(module, function).run();
}

void completeReturns(Module& module) {
    for (Instructions& function : module.functions) {
        const Id type = function.front().type;
        if (module[type].op == spv::OpTypeVoid)
            continue;
        const auto returnsValue = [&](const Instruction& each) {
            return each.op == spv::OpReturnValue && module[each.operands[0]].op != spv::OpUndef;
        };
        const bool endsWell = returnsValue(*std::prev(function.end(), 2));
        for (auto position = function.begin(); position != function.end(); ++position) {
            const bool discards = position->op == spv::OpKill && !endsWell;
            // SPIRV-Cross writes this as `discard` too, but it does not end the block.
            if (discards)
                Builder(module, function, position).emit(spv::OpDemoteToHelperInvocationEXT, 0, {});
            if (discards || (position->op == spv::OpReturnValue && !returnsValue(*position))) {
                *position = {spv::OpReturnValue, 0, 0, {module.null(type)}, position->line};
            }
        }
    }
}

void clampConstantSubscripts(Module& module) {
    rewriteInstructions(module, [&](Instruction& chain, Builder&) {
        if (!chain.isAccessChain())
            return;
        const std::span<Id> indices = std::span(chain.operands).subspan(1);
        walkPath(module, module.pointeeOf(chain.operands[0]), indices, [&](std::size_t at, Id type) {
            const std::uint32_t count = module.partCount(type);
            if (const auto index = module.numberOf(indices[at]);
                index && count > 0 && !module.isSpecializedArray(type) && (*index < 0 || *index >= count)) {
                indices[at] = module.constant(module[indices[at]].type, *index < 0 ? 0 : count - 1);
            }
            return false;
        });
    });
}

} // namespace shaderbake::spirv
