#include "program/logic.h"

#include "base/limits.h"

#include <algorithm>
#include <cassert>

namespace shaderbake {
namespace {

/// The two constants have this in place of a variable.
constexpr std::size_t noVariable = SIZE_MAX;

std::size_t mix(std::size_t hash, Formula formula) {
    return (hash ^ static_cast<std::size_t>(formula)) * 0x100000001B3U + (hash >> 29);
}

} // namespace

Logic::Logic() : nodes_(2, {noVariable, 0}) {}

std::size_t Logic::OperandsHash::operator()(const Operands& operands) const {
    return mix(mix(mix(0, operands.test), operands.yes), operands.no);
}

std::size_t Logic::addVariable(std::size_t valueCount) {
    assert(valueCount > 0 && valueCount <= open);
    if (valueCounts_.size() >= limits::axes)
        throw LogicTooLarge();
    order_.push_back(valueCounts_.size());
    levels_.push_back(valueCounts_.size());
    valueCounts_.push_back(valueCount);
    return valueCounts_.size() - 1;
}

void Logic::setOrder(std::vector<std::size_t> order) {
    assert(nodes_.size() == 2 && order.size() == order_.size());
    order_ = std::move(order);
    for (std::size_t level = 0; level < order_.size(); ++level)
        levels_[order_[level]] = level;
}

Formula Logic::is(std::size_t variable, std::size_t value) {
    assert(variable < valueCounts_.size() && value < valueCounts_[variable]);
    std::vector<Formula> branches(valueCounts_[variable], Formula::Never);
    branches[value] = Formula::Always;
    return make(variable, branches);
}

bool Logic::isExhausted() const {
    return memo_.size() > limits::logicNodes;
}

std::optional<std::size_t> Logic::firstVariable(Formula formula) const {
    return node(formula).variable == noVariable ? std::nullopt : std::optional(node(formula).variable);
}

Formula Logic::given(Formula formula, std::size_t variable, std::size_t value) const {
    assert(levelOf(formula) >= levels_[variable] && value < valueCounts_[variable]);
    return node(formula).variable == variable ? children(formula)[value] : formula;
}

const Logic::Node& Logic::node(Formula formula) const {
    assert(static_cast<std::size_t>(formula) < nodes_.size() && "the formula is from another Logic");
    return nodes_[static_cast<std::size_t>(formula)];
}

std::span<const Formula> Logic::children(Formula formula) const {
    assert(node(formula).variable != noVariable);
    return std::span(children_).subspan(node(formula).firstChild, valueCounts_[node(formula).variable]);
}

std::size_t Logic::levelOf(Formula formula) const {
    const std::size_t variable = node(formula).variable;
    return variable == noVariable ? order_.size() : levels_[variable];
}

Formula Logic::ifThenElse(Formula test, Formula yes, Formula no) {
    if (test == Formula::Always || yes == no)
        return yes;
    if (test == Formula::Never)
        return no;
    if (yes == Formula::Always && no == Formula::Never)
        return test;
    if (const auto known = memo_.find({test, yes, no}); known != memo_.end())
        return known->second;
    if (isExhausted() || memo_.size() > stepLimit_)
        throw LogicTooLarge();

    // Shannon expansion on the earliest variable of the three operands.
    const std::size_t variable = order_[std::min({levelOf(test), levelOf(yes), levelOf(no)})];
    std::vector<Formula> branches(valueCounts_[variable]);
    for (std::size_t value = 0; value < branches.size(); ++value)
        branches[value] =
            ifThenElse(given(test, variable, value), given(yes, variable, value), given(no, variable, value));
    return memo_[{test, yes, no}] = make(variable, branches);
}

Formula Logic::make(std::size_t variable, std::span<const Formula> branches) {
    assert(branches.size() == valueCounts_[variable]);
    assert(std::ranges::all_of(branches, [&](Formula branch) { return levelOf(branch) > levels_[variable]; }));
    if (std::ranges::count(branches, branches[0]) == std::ssize(branches))
        return branches[0];
    std::size_t hash = variable;
    for (const Formula branch : branches)
        hash = mix(hash, branch);
    for (auto [entry, end] = uniqueTable_.equal_range(hash); entry != end; ++entry)
        if (node(entry->second).variable == variable && std::ranges::equal(children(entry->second), branches))
            return entry->second;

    const auto formula = static_cast<Formula>(nodes_.size());
    nodes_.push_back({variable, children_.size()});
    children_.insert(children_.end(), branches.begin(), branches.end());
    uniqueTable_.emplace(hash, formula);
    return formula;
}

bool Logic::holds(Formula formula, std::span<const Value> assignment) const {
    while (const auto variable = firstVariable(formula)) {
        assert(*variable < assignment.size() && assignment[*variable] < valueCounts_[*variable]);
        formula = children(formula)[assignment[*variable]];
    }
    return formula == Formula::Always;
}

long double Logic::count(Formula formula) const {
    // For each node, the satisfying assignments to its own variable and all later ones.
    std::unordered_map<Formula, long double> known{{Formula::Never, 0}, {Formula::Always, 1}};
    const auto countFrom = [&](const auto& self, Formula part, std::size_t first) -> long double {
        if (!known.contains(part)) {
            long double sum = 0;
            for (const Formula child : children(part))
                sum += self(self, child, levelOf(part) + 1);
            known[part] = sum;
        }
        // A variable that the path skips may have any of its values.
        long double total = known[part];
        for (std::size_t skipped = first; skipped < levelOf(part); ++skipped)
            total *= static_cast<long double>(valueCounts_[order_[skipped]]);
        return total;
    };
    return countFrom(countFrom, formula, 0);
}

std::optional<std::vector<Logic::Choice>> Logic::satisfy(Formula formula, std::span<const Value> assignment,
                                                         std::span<const Value> preferred) const {
    // A shortest path to Always, where choosing a value that is not the preferred one costs 1.
    struct Best {
        std::size_t cost;
        Value value;
    };
    constexpr std::size_t impossible = SIZE_MAX / 2;
    std::unordered_map<Formula, Best> best{{Formula::Never, {impossible, 0}}, {Formula::Always, {0, 0}}};
    const auto costOf = [&](const auto& self, Formula part) -> std::size_t {
        if (const auto known = best.find(part); known != best.end())
            return known->second.cost;
        const std::size_t variable = node(part).variable;
        assert(variable < assignment.size() && variable < preferred.size());
        const bool isOpen = assignment[variable] == open;
        Best found{impossible, 0};
        for (std::size_t value = 0; value < valueCounts_[variable]; ++value) {
            if (!isOpen && assignment[variable] != value)
                continue;
            const std::size_t cost =
                self(self, children(part)[value]) + (isOpen && preferred[variable] != value ? 1 : 0);
            if (cost < found.cost)
                found = {cost, static_cast<Value>(value)};
        }
        return (best[part] = found).cost;
    };
    if (costOf(costOf, formula) >= impossible)
        return std::nullopt;
    std::vector<Choice> choices;
    for (; formula != Formula::Always; formula = children(formula)[best[formula].value])
        if (assignment[node(formula).variable] == open)
            choices.push_back({node(formula).variable, best[formula].value});
    return choices;
}

} // namespace shaderbake
