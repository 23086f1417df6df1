#include "compile/control_flow.h"

#include <algorithm>
#include <cmath>

namespace shaderbake::spirv {
namespace {

bool isComparison(spv::Op op) {
    return op >= spv::OpIEqual && op <= spv::OpFUnordGreaterThanEqual;
}

bool isStep(spv::Op op) {
    return op >= spv::OpIAdd && op <= spv::OpFSub;
}

/// The operands of an operation whose result depends on nothing else. None for any other instruction.
std::span<const Id> pureOperands(const Instruction& made) {
    const std::span<const Id> all = made.operands;
    switch (made.op) {
    case spv::OpCompositeExtract:
        return all.first(1);
    case spv::OpCompositeInsert:
    case spv::OpVectorShuffle:
        return all.first(2);
    case spv::OpExtInst:
        return all.subspan(2);
    case spv::OpImage:
    case spv::OpImageQuerySize:
    case spv::OpImageQuerySizeLod:
        return all;
    default:
        // Composites, conversions, arithmetic, logic and bits are numbered in runs.
        const bool isPure = (made.op >= spv::OpVectorExtractDynamic && made.op <= spv::OpTranspose) ||
                            (made.op >= spv::OpConvertFToU && made.op <= spv::OpBitCount);
        return isPure ? all : std::span<const Id>();
    }
}

} // namespace

std::vector<Id> successorsOf(const Instruction& terminator) {
    const std::vector<Id>& operands = terminator.operands;
    std::vector<Id> labels;
    if (terminator.op == spv::OpBranch)
        labels = operands;
    else if (terminator.op == spv::OpBranchConditional)
        labels = {operands[1], operands[2]};
    else if (terminator.op == spv::OpSwitch)
        for (std::size_t i = 1; i < operands.size(); i += 2)
            labels.push_back(operands[i]);
    return labels;
}

Id incomingValue(const Instruction& phi, Id block) {
    for (std::size_t i = 0; i < phi.operands.size(); i += 2)
        if (phi.operands[i + 1] == block)
            return phi.operands[i];
    return 0;
}

ControlFlow::ControlFlow(const Module& module, Instructions& function) : module_(module) {
    std::unordered_map<Id, std::size_t> labels;
    std::size_t header = 0;
    for (Instruction& instruction : function) {
        if (instruction.op == spv::OpLabel) {
            labels[instruction.result] = header = code_.size();
        } else if (instruction.op == spv::OpLoopMerge || instruction.op == spv::OpSelectionMerge) {
            constructs_.push_back({header, 0, &instruction});
        } else if (instruction.op == spv::OpStore) {
            const AccessPath path = module.pathOf(instruction.operands[0]);
            stores_[path.root->result].push_back(path.indices.empty() ? instruction.operands[1] : 0);
        } else if (instruction.op == spv::OpFunctionCall) {
            for (const Id argument : std::span(instruction.operands).subspan(1))
                stores_[argument].push_back(0);
        }
        code_.push_back(&instruction);
    }
    for (std::size_t i = 0; i < constructs_.size(); ++i) {
        constructs_[i].end = labels.at(constructs_[i].merge->operands[0]);
        if (const auto counter = constructs_[i].isLoop() ? counterOf(constructs_[i]) : std::nullopt)
            loopsByCounter_[counter->id] = i;
    }
}

std::span<Instruction* const> ControlFlow::codeOf(const Construct& construct) const {
    return std::span(code_).subspan(construct.begin, std::max(construct.begin, construct.end) - construct.begin);
}

std::span<Instruction* const> ControlFlow::blockAt(std::size_t label) const {
    std::size_t end = label + 1;
    while (code_[end]->op != spv::OpLabel && code_[end]->op != spv::OpFunctionEnd)
        ++end;
    return std::span(code_).subspan(label, end - label);
}

std::optional<ControlFlow::Counter> ControlFlow::counterOf(const Construct& loop) const {
    const auto test = std::find_if(code_.begin() + static_cast<std::ptrdiff_t>(loop.begin), code_.end(),
                                   [](const Instruction* each) { return each->op == spv::OpBranchConditional; });
    if (test == code_.end() || (*test)->operands[2] != loop.merge->operands[0])
        return std::nullopt;
    const Instruction& comparison = module_[(*test)->operands[0]];
    return isComparison(comparison.op) ? asCounter(comparison.operands[0], comparison.operands[1]) : std::nullopt;
}

std::optional<ControlFlow::Counter> ControlFlow::asCounter(Id value, Id bound) const {
    const auto identityOf = [&](Id id) { return module_[id].op == spv::OpLoad ? module_[id].operands[0] : id; };
    const Id counter = identityOf(value);
    std::vector<Id> values;
    if (const Instruction& phi = module_[counter]; phi.op == spv::OpPhi && phi.operands.size() == 4)
        values = {phi.operands[0], phi.operands[2]};
    else if (const auto stored = stores_.find(counter); stored != stores_.end())
        values = stored->second;
    if (values.size() != 2 || values[0] == 0 || values[1] == 0)
        return std::nullopt;
    const Instruction& next = module_[values[1]];
    if (!isStep(next.op) || identityOf(next.operands[0]) != counter)
        return std::nullopt;
    return Counter{counter, values[0], next.operands[1], bound};
}

std::optional<double> ControlFlow::numberOf(Id value) const {
    const auto stored = module_[value].op == spv::OpLoad ? stores_.find(module_[value].operands[0]) : stores_.end();
    const bool isSetOnce = stored != stores_.end() && stored->second.size() == 1 && stored->second[0] != 0;
    return module_.numberOf(isSetOnce ? stored->second[0] : value);
}

bool ControlFlow::isUnrollable(const Construct& loop) {
    // FXC gives up after 1,024 rounds of a tiny body, and sooner as the body grows.
    constexpr double fewRounds = 16, mostRounds = 256, mostInstructions = 8192;
    const auto counter = counterOf(loop);
    if (!counter)
        return false;
    const auto start = numberOf(counter->start), step = numberOf(counter->step), bound = numberOf(counter->bound);
    if (!start || !step || !bound || *step == 0)
        return false;
    // The count stays hidden, for all that exposeLoopCounts can do, if the test works out a value for later.
    const std::vector<Id> exitValues = exitValuesOf(loop);
    for (const Instruction* each : blockAt(loop.begin))
        if (each->op != spv::OpPhi && std::ranges::count(exitValues, each->result) > 0)
            return false;
    const double rounds = std::abs((*bound - *start) / *step);
    return rounds <= fewRounds ||
           (rounds <= mostRounds && rounds * static_cast<double>(loop.end - loop.begin) <= mostInstructions);
}

bool ControlFlow::hidesItsCount(const Construct& loop) {
    return !exitValuesOf(loop).empty() && !sourcesOfBranches(loop).isConstant();
}

std::vector<Id> ControlFlow::exitValuesOf(const Construct& loop) const {
    std::vector<Id> values;
    for (const Instruction* each : blockAt(loop.end))
        if (const Id value = each->op == spv::OpPhi ? incomingValue(*each, code_[loop.begin]->result) : 0)
            values.push_back(value);
    return values;
}

Sources ControlFlow::sourcesOfBranches(const Construct& construct) {
    Sources sources;
    for (const Instruction* each : codeOf(construct))
        if (each->op == spv::OpBranchConditional || each->op == spv::OpSwitch)
            sources = sources | sourcesOf(each->operands[0]);
    return sources;
}

bool ControlFlow::isUniform(const Construct& loop) {
    const auto outermost =
        std::ranges::find_if(constructs_, [&](const Construct& c) { return c.contains(loop.begin); });
    if (outermost == constructs_.end())
        return false;
    std::size_t jumps = 0;
    for (std::size_t at = 0; at < loop.end; ++at) {
        if (code_[at]->op == spv::OpReturn || code_[at]->op == spv::OpReturnValue)
            return false;
        for (const Id label : at >= loop.begin ? successorsOf(*code_[at]) : std::vector<Id>())
            jumps += label == loop.merge->operands[0] || label == loop.merge->operands[1] ? 1U : 0U;
    }
    // With one way out and one way round, the branches inside it cannot make invocations part.
    if (const auto counter = counterOf(loop); counter && jumps <= 2 && outermost->merge == loop.merge)
        return sourcesOfCounter(counter->id)->isUniform();
    return sourcesOfBranches(*outermost).isUniform();
}

Sources ControlFlow::sourcesOf(Id value) {
    constexpr std::size_t deepest = 500;
    // The entry stands while it is being worked out, which ends any cycle.
    const auto [entry, isNew] = sources_.try_emplace(value, Sources{.unknown = true});
    if (!isNew || depth_ > deepest)
        return entry->second;
    ++depth_;
    const Sources found = traceSources(module_[value]);
    --depth_;
    return sources_[value] = found;
}

Sources ControlFlow::sourcesAt(Id value, const Instruction& use) {
    Sources sources = sourcesOf(value);
    if (sources.loops.empty())
        return sources;
    const auto position = static_cast<std::size_t>(std::ranges::find(code_, &use) - code_.begin());
    for (const Construct& loop : constructs_)
        if (sources.loops.contains(loop.begin) &&
            (loop.contains(position) ? mayContinueBefore(loop, position) : mayEndEarly(loop)))
            sources.varyings = true;
    return sources;
}

std::ptrdiff_t ControlFlow::countJumps(const Construct& from, Id label) const {
    return std::ranges::count_if(
        codeOf(from), [&](const Instruction* each) { return std::ranges::count(successorsOf(*each), label) > 0; });
}

bool ControlFlow::mayEndEarly(const Construct& loop) {
    return countJumps(loop, loop.merge->operands[0]) > 1 && !sourcesOfBranches(loop).isConstant();
}

bool ControlFlow::mayContinueBefore(const Construct& loop, std::size_t position) {
    return std::ranges::any_of(constructs_, [&](const Construct& selection) {
        return !selection.isLoop() && loop.contains(selection.begin) && selection.end <= position &&
               countJumps(selection, loop.merge->operands[1]) > 0 &&
               !sourcesOf(blockAt(selection.begin).back()->operands[0]).isConstant();
    });
}

Sources ControlFlow::traceSources(const Instruction& made) {
    if ((made.op >= spv::OpConstantTrue && made.op <= spv::OpConstantNull) || made.op == spv::OpUndef)
        return {};
    if (made.op == spv::OpLoad)
        return sourcesOfLoad(made.operands[0]);
    if (const auto counted = sourcesOfCounter(made.result))
        return *counted;
    const std::span<const Id> operands = pureOperands(made);
    Sources sources{.unknown = operands.empty()};
    for (const Id operand : operands)
        sources = sources | sourcesOf(operand);
    return sources;
}

Sources ControlFlow::sourcesOfLoad(Id pointer) {
    const AccessPath path = module_.pathOf(pointer);
    const Id variable = path.root->result;
    Sources sources{.unknown = true};
    if (const spv::StorageClass storage = module_.storageOf(variable); storage == spv::StorageClassInput) {
        const auto builtin = module_.decoration(variable, spv::DecorationBuiltIn);
        const bool isPerGroup = builtin == spv::BuiltInWorkgroupId || builtin == spv::BuiltInNumWorkgroups;
        sources = {.uniforms = isPerGroup, .varyings = !isPerGroup};
    } else if (storage == spv::StorageClassUniform || storage == spv::StorageClassUniformConstant) {
        sources = {.uniforms = true};
    } else if (storage == spv::StorageClassWorkgroup) {
        sources = {.varyings = true};
    } else if (const auto counted = sourcesOfCounter(variable)) {
        sources = *counted;
    } else if (const auto stored = stores_.find(variable);
               path.root->op == spv::OpVariable && storage == spv::StorageClassFunction && stored != stores_.end() &&
               stored->second.size() == 1 && stored->second[0] != 0) {
        sources = sourcesOf(stored->second[0]);
    }
    for (const Id index : path.indices)
        sources = sources | sourcesOf(index);
    return sources;
}

std::optional<Sources> ControlFlow::sourcesOfCounter(Id id) {
    const auto found = loopsByCounter_.find(id);
    if (found == loopsByCounter_.end())
        return std::nullopt;
    const Counter counter = *counterOf(constructs_[found->second]);
    const Sources sources = sourcesOf(counter.start) | sourcesOf(counter.step) | sourcesOf(counter.bound);
    // FXC keeps a long loop, and its counter is then a value like any other.
    const bool isLong = sources.isConstant() && numberOf(counter.bound) && numberOf(counter.start) &&
                        !isUnrollable(constructs_[found->second]);
    return sources | Sources{.uniforms = isLong, .loops = {constructs_[found->second].begin}};
}

} // namespace shaderbake::spirv
