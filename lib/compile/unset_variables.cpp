#include "compile/control_flow.h"
#include "compile/legalize.h"

#include <algorithm>
#include <bitset>
#include <map>
#include <set>

namespace shaderbake::spirv {
namespace {

/// Larger variables are arrays, which compilers do not follow element by element either.
constexpr std::uint32_t mostScalars = 64;

/// One bit for each scalar of a variable.
using Scalars = std::bitset<mostScalars>;

Scalars scalarsOf(const Module& module, Id type, std::span<const std::uint32_t> indices) {
    std::uint32_t first = 0;
    for (const std::uint32_t index : indices) {
        for (std::uint32_t before = 0; before < std::min(index, module.partCount(type)); ++before)
            first += module.scalarCount(module.partType(type, before));
        type = module.partType(type, index);
    }
    return ~(~Scalars() << module.scalarCount(type)) << first;
}

/// What a function does with a parameter that is a pointer.
struct ParameterUse {
    bool readsFirst = false, writesAll = false;
};

/// A forward analysis of which scalars are written on every path. A loop can only add to them, so one pass will do.
class UnsetFinder {
public:
    explicit UnsetFinder(const Module& module) : module_(module) {}

    std::vector<Id> run() {
        for (const Instructions& function : module_.functions)
            usesOf(function.front().result);
        std::erase_if(unset_, [&](Id id) { return module_[id].op != spv::OpVariable; });
        return {unset_.begin(), unset_.end()};
    }

private:
    /// By the variable's slot.
    using State = std::vector<Scalars>;
    using Slots = std::unordered_map<Id, std::size_t>;

    static void intersect(std::optional<State>& known, const State& state) {
        if (!known)
            known = state;
        for (std::size_t slot = 0; slot < state.size(); ++slot)
            (*known)[slot] &= state[slot];
    }

    std::optional<Scalars> scalarsAt(const AccessPath& path) const {
        std::vector<std::uint32_t> indices;
        for (const Id index : path.indices) {
            if (!module_.numberOf(index))
                return std::nullopt;
            indices.push_back(module_[index].operands[0]);
        }
        return scalarsOf(module_, module_.pointeeOf(path.root->result), indices);
    }

    /// One that is stored to by a subscript is most likely filled by a loop, and is not followed.
    Slots chooseVariables(const Instructions& function) const {
        std::set<Id> chosen;
        for (const Instruction& each : function) {
            const bool isVariable =
                (each.op == spv::OpVariable && each.operands.size() == 1) ||
                (each.op == spv::OpFunctionParameter && module_[each.type].op == spv::OpTypePointer);
            if (isVariable && module_.storageOf(each.result) == spv::StorageClassFunction &&
                module_.scalarCount(module_.pointeeOf(each.result)) <= mostScalars)
                chosen.insert(each.result);
            if (const AccessPath path = each.op == spv::OpStore ? module_.pathOf(each.operands[0]) : AccessPath{};
                path.root && chosen.contains(path.root->result) && !scalarsAt(path))
                chosen.erase(path.root->result);
        }
        Slots slots;
        for (const Id id : chosen)
            slots.emplace(id, slots.size());
        return slots;
    }

    const std::vector<ParameterUse>& usesOf(Id functionId) {
        if (const auto known = uses_.find(functionId); known != uses_.end())
            return known->second;
        const Instructions& function =
            *std::ranges::find(module_.functions, functionId, [](auto& code) { return code.front().result; });
        const Slots slots = chooseVariables(function);
        std::unordered_map<Id, std::optional<State>> atLabel;
        std::optional<State> atReturn;
        State state(slots.size());
        bool isFirstBlock = true;
        for (auto each = function.begin(); each != function.end() && !slots.empty(); ++each) {
            // A block that nothing leads to never runs, so all counts as set there.
            if (each->op == spv::OpLabel && !std::exchange(isFirstBlock, false))
                state = std::exchange(atLabel[each->result], {}).value_or(State(slots.size(), ~Scalars()));
            else if (each->op == spv::OpReturn || each->op == spv::OpReturnValue)
                intersect(atReturn, state);
            else if (each->op != spv::OpFunctionEnd)
                apply(*each, *std::next(each), slots, state);
            for (const Id label : successorsOf(*each))
                intersect(atLabel[label], state);
        }
        std::vector<ParameterUse> uses;
        for (auto each = std::next(function.begin()); each->op == spv::OpFunctionParameter; ++each) {
            const auto slot = slots.find(each->result);
            uses.push_back(
                {unset_.contains(each->result),
                 slot == slots.end() || !atReturn || (*scalarsAt({&*each}) & ~(*atReturn)[slot->second]).none()});
        }
        return uses_[functionId] = std::move(uses);
    }

    void apply(const Instruction& each, const Instruction& next, const Slots& slots, State& state) {
        const auto touch = [&](Id pointer, bool reads, bool writes) {
            const AccessPath path = module_.pathOf(pointer);
            const auto slot = slots.find(path.root->result);
            auto scalars = slot == slots.end() ? std::nullopt : scalarsAt(path);
            if (!scalars)
                return;
            // glslang reads `v.xy` as all of v, and then a shuffle.
            if (each.op == spv::OpLoad && path.indices.empty() && next.op == spv::OpVectorShuffle &&
                next.operands[0] == each.result && next.operands[1] == each.result) {
                scalars->reset();
                for (const std::uint32_t component : std::span(next.operands).subspan(2))
                    scalars->set(component % 4);
            }
            if (reads && (*scalars & ~state[slot->second]).any())
                unset_.insert(path.root->result);
            if (writes)
                state[slot->second] |= *scalars;
        };
        if (each.op == spv::OpLoad || each.op == spv::OpStore) {
            touch(each.operands[0], each.op == spv::OpLoad, each.op == spv::OpStore);
        } else if (each.op == spv::OpExtInst) {
            // modf and frexp write through a pointer.
            touch(each.operands.back(), false, true);
        } else if (each.op == spv::OpFunctionCall) {
            auto argument = each.operands.begin();
            for (const ParameterUse& use : usesOf(each.operands[0]))
                touch(*++argument, use.readsFirst, use.writesAll);
        }
    }

    const Module& module_;
    std::map<Id, std::vector<ParameterUse>> uses_;
    std::set<Id> unset_;
};

/// The insertions into an undefined composite that the insertions after them do not complete.
std::vector<Instruction*> findIncompleteInsertions(Module& module) {
    struct Chain {
        Instruction* first;
        Scalars set;
    };
    std::map<Id, Chain> byLastResult;
    rewriteInstructions(module, [&](Instruction& insertion, Builder&) {
        if (insertion.op != spv::OpCompositeInsert)
            return;
        const auto earlier = byLastResult.extract(insertion.operands[1]);
        if (!earlier && module[insertion.operands[1]].op != spv::OpUndef)
            return;
        Chain chain = earlier ? earlier.mapped() : Chain{&insertion, {}};
        chain.set |= scalarsOf(module, insertion.type, std::span(insertion.operands).subspan(2));
        if (chain.set.count() < module.scalarCount(insertion.type))
            byLastResult[insertion.result] = chain;
    });
    std::vector<Instruction*> incomplete;
    for (const auto& [last, chain] : byLastResult)
        incomplete.push_back(chain.first);
    return incomplete;
}

} // namespace

std::vector<Id> findUnsetVariables(const Module& module) {
    return UnsetFinder(module).run();
}

void zeroUnsetVariables(Module& module, const SpirvWords& unoptimized) {
    for (const Id variable : findUnsetVariables(module)) {
        module[variable].operands.push_back(module.null(module.pointeeOf(variable)));
    }
    const std::vector<Instruction*> insertions = findIncompleteInsertions(module);
    if (insertions.empty() || findUnsetVariables(Module(unoptimized)).empty())
        return;
    for (Instruction* insertion : insertions)
        insertion->operands[1] = module.null(insertion->type);
}

} // namespace shaderbake::spirv
