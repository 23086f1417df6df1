#include "compile/control_flow.h"
#include "compile/legalize.h"

#include <algorithm>
#include <set>

namespace shaderbake::spirv {
namespace {

bool hasLoop(const Instructions& function) {
    return std::ranges::find(function, spv::OpLoopMerge, &Instruction::op) != function.end();
}

bool takesDerivative(spv::Op op) {
    return op == spv::OpImageSampleImplicitLod || op == spv::OpImageSampleDrefImplicitLod ||
           op == spv::OpImageSampleProjImplicitLod || op == spv::OpImageSampleProjDrefImplicitLod ||
           op == spv::OpImageQueryLod || (op >= spv::OpDPdx && op <= spv::OpFwidthCoarse);
}

/// Tells the instructions that take a derivative, by themselves or in a function that they call.
class DerivativeFinder {
public:
    explicit DerivativeFinder(const Module& module) {
        for (std::size_t known = SIZE_MAX; known != functions_.size();) {
            known = functions_.size();
            for (const Instructions& function : module.functions)
                if (std::ranges::any_of(function, std::cref(*this)))
                    functions_.insert(function.front().result);
        }
    }

    bool operator()(const Instruction& each) const {
        return takesDerivative(each.op) || (each.op == spv::OpFunctionCall && functions_.contains(each.operands[0]));
    }

private:
    std::set<Id> functions_;
};

/// The subscripts of an instruction that FXC needs to be constants: those that choose a texture or a buffer, and
/// those that choose the component or column to store to.
std::vector<Id> staticSubscriptsOf(const Module& module, const Instruction& each) {
    if (each.op == spv::OpVectorInsertDynamic)
        return {each.operands[2]};
    if (each.op != spv::OpStore && !each.isAccessChain())
        return {};
    const AccessPath path = module.pathOf(each.op == spv::OpStore ? each.operands[0] : each.result);
    const spv::StorageClass storage = module.storageOf(path.root->result);
    const bool isResource = storage == spv::StorageClassUniformConstant || storage == spv::StorageClassUniform ||
                            storage == spv::StorageClassStorageBuffer;
    std::vector<Id> subscripts;
    walkPath(module, module.pointeeOf(path.root->result), path.indices, [&](std::size_t at, Id type) {
        const bool isRegister = module[type].op == spv::OpTypeVector || module[type].op == spv::OpTypeMatrix;
        if (isResource ? at == 0 && module.isArray(type) : isRegister && each.op == spv::OpStore)
            subscripts.push_back(path.indices[at]);
        return false;
    });
    return subscripts;
}

bool mustUnroll(const Module& module, ControlFlow& flow, const Construct& loop) {
    for (const Instruction* each : flow.codeOf(loop))
        for (const Id subscript : staticSubscriptsOf(module, *each))
            if (const Sources sources = flow.sourcesAt(subscript, *each);
                sources.isConstant() && sources.loops.contains(loop.begin))
                return true;
    return false;
}

/// Adds instructions where a block ends, ahead of its branch and of the merge instruction that goes with that.
Builder atEndOf(Module& module, Instructions& function, Id block) {
    const auto label = std::ranges::find(function, block, &Instruction::result);
    return {module, function, std::find_if(label, function.end(), [](const Instruction& each) {
                return each.op == spv::OpLoopMerge || each.op == spv::OpSelectionMerge || !successorsOf(each).empty();
            })};
}

/// Turns the phis after a loop into variables. What they took from the header is stored on each way into the header,
/// which leaves its test with nothing to do but leave.
void storeExitValuesEarly(Module& module, Instructions& function, const ControlFlow& flow, const Construct& loop) {
    const Id header = flow.code()[loop.begin]->result;
    const std::span<Instruction* const> headerCode = flow.blockAt(loop.begin);
    std::vector<Id> entrances;
    Id block = 0;
    for (const Instruction* each : flow.code()) {
        block = each->op == spv::OpLabel ? each->result : block;
        if (std::ranges::count(successorsOf(*each), header) > 0)
            entrances.push_back(block);
    }
    for (Instruction* phi : flow.blockAt(loop.end)) {
        if (phi->op != spv::OpPhi)
            continue;
        const Id variable = Builder(module, function, function.begin()).temporary(phi->type);
        for (std::size_t i = 0; i < phi->operands.size(); i += 2)
            if (phi->operands[i + 1] != header)
                atEndOf(module, function, phi->operands[i + 1]).store(variable, phi->operands[i]);
        const Id value = incomingValue(*phi, header);
        const bool isCarried = std::ranges::count(headerCode, value, &Instruction::result) > 0;
        for (const Id entrance : entrances)
            atEndOf(module, function, entrance)
                .store(variable, isCarried ? incomingValue(module[value], entrance) : value);
        phi->op = spv::OpLoad;
        phi->operands = {variable};
    }
}

} // namespace

void exposeLoopCounts(Module& module) {
    for (Instructions& function : module.functions) {
        // A rewrite changes what the other loops hand on, so the function is looked at afresh after each.
        while (hasLoop(function)) {
            ControlFlow flow(module, function);
            const auto loop = std::ranges::find_if(flow.constructs(), [&](const Construct& each) {
                return each.isLoop() && flow.isUnrollable(each) && flow.hidesItsCount(each) &&
                       mustUnroll(module, flow, each);
            });
            if (loop == flow.constructs().end())
                break;
            storeExitValuesEarly(module, function, flow, *loop);
        }
    }
}

void keepLoopsWithDerivatives(Module& module) {
    std::optional<DerivativeFinder> takesDerivatives;
    for (Instructions& function : module.functions) {
        if (!hasLoop(function))
            continue;
        if (!takesDerivatives)
            takesDerivatives.emplace(module);
        ControlFlow flow(module, function);
        // Only main is sure to be entered by all invocations together.
        const bool isMain = &function == &module.mainFunction();
        for (const Construct& loop : flow.constructs()) {
            if (!loop.isLoop() || loop.merge->operands[2] != spv::LoopControlMaskNone)
                continue;
            if (std::ranges::any_of(flow.codeOf(loop),
                                    [&](const Instruction* each) { return (*takesDerivatives)(*each); }) &&
                (!flow.isUnrollable(loop) || flow.hidesItsCount(loop)) && !(isMain && flow.isUniform(loop))) {
                loop.merge->operands[2] = spv::LoopControlDontUnrollMask;
            }
        }
    }
}

} // namespace shaderbake::spirv
