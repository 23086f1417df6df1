// Reasoning about conditions without enumerating settings.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <unordered_map>
#include <vector>

namespace shaderbake {

/// A handle to a Boolean function, valid only in the Logic that made it. Equivalent functions have equal handles.
enum class Formula : std::uint32_t { Never, Always };

/// Thrown past limits::axes variables, limits::logicNodes steps, or the steps allowed by Logic::ration.
/// The Logic and its formulas stay valid.
struct LogicTooLarge : std::runtime_error {
    LogicTooLarge() : std::runtime_error("conditions too intricate") {}
};

/// A reduced, ordered, multi-valued decision diagram. Each node tests one variable and has a child for each of its
/// values. Three invariants make every function's representation unique:
///
///  - along any path, variables appear in one order, which is that of their indices unless setOrder gave another;
///  - the children of a node are not all the same;
///  - no two nodes have the same variable and children.
///
/// Nodes are never freed. A diagram can grow exponentially, so the work is bounded; see LogicTooLarge.
class Logic {
public:
    using Value = std::uint16_t;
    /// Marks a variable that a partial assignment leaves undecided.
    static constexpr Value open = UINT16_MAX;
    /// The assignment of a value to one variable.
    struct Choice {
        std::size_t variable;
        Value value;
    };

    Logic();
    /// Adds a variable with the values 0 to `valueCount` - 1, and returns its index. Indices count from 0.
    std::size_t addVariable(std::size_t valueCount);

    /// Chooses the order in which nodes test the variables, which lists each once. No formula may have been made yet.
    void setOrder(std::vector<std::size_t> order);
    const std::vector<std::size_t>& order() const { return order_; }

    /// The formula `variable == value`.
    Formula is(std::size_t variable, std::size_t value);
    Formula both(Formula a, Formula b) { return ifThenElse(a, b, Formula::Never); }
    Formula either(Formula a, Formula b) { return ifThenElse(a, Formula::Always, b); }
    Formula negate(Formula a) { return ifThenElse(a, Formula::Never, Formula::Always); }
    /// `a && !b`.
    Formula unless(Formula a, Formula b) { return ifThenElse(b, Formula::Never, a); }
    bool implies(Formula a, Formula b) { return unless(a, b) == Formula::Never; }

    /// Allows only about `steps` further steps, so that one hard condition cannot use up the whole limit.
    /// Passing nothing lifts that. A step is an operation on nodes whose result was not memoised.
    void ration(std::optional<std::size_t> steps) { stepLimit_ = steps ? memo_.size() + *steps : SIZE_MAX; }
    /// Whether limits::logicNodes is used up, as opposed to a ration.
    bool isExhausted() const;
    /// Clears the memo, and with it the count of steps. Formulas stay valid.
    void forgetAnswers() { memo_.clear(); }

    /// The first variable that `formula` depends on, or nothing if it is constant.
    std::optional<std::size_t> firstVariable(Formula formula) const;
    /// The cofactor of `formula` for `variable == value`. The formula must not depend on an earlier variable.
    Formula given(Formula formula, std::size_t variable, std::size_t value) const;

    /// Evaluates `formula`. No variable that it tests may be open.
    bool holds(Formula formula, std::span<const Value> assignment) const;
    /// The number of assignments to all variables that satisfy `formula`. It is exact while it fits the significand.
    long double count(Formula formula) const;
    /// Chooses values for open variables of `assignment` so that `formula` holds whatever the remaining ones are.
    /// As few choices as possible differ from `preferred`. Returns nothing if the formula cannot be satisfied.
    std::optional<std::vector<Choice>> satisfy(Formula formula, std::span<const Value> assignment,
                                               std::span<const Value> preferred) const;

private:
    struct Node {
        std::size_t variable;
        /// Where its children start in `children_`.
        std::size_t firstChild;
    };
    struct Operands {
        Formula test, yes, no;
        bool operator==(const Operands&) const = default;
    };
    struct OperandsHash {
        std::size_t operator()(const Operands& operands) const;
    };

    const Node& node(Formula formula) const;
    std::span<const Formula> children(Formula formula) const;
    /// Where a formula's first variable is in the order. The constants come after every variable.
    std::size_t levelOf(Formula formula) const;
    /// `test ? yes : no`, of which every other operator is a special case.
    Formula ifThenElse(Formula test, Formula yes, Formula no);
    /// Finds or adds the node with these children. It alone adds nodes, and so keeps the invariants.
    Formula make(std::size_t variable, std::span<const Formula> branches);

    std::vector<std::size_t> valueCounts_;
    /// The variable at each level, and the level of each variable.
    std::vector<std::size_t> order_, levels_;
    /// Indexed by Formula. The first two are the constants.
    std::vector<Node> nodes_;
    std::vector<Formula> children_;
    /// Every node, by the hash of its variable and children.
    std::unordered_multimap<std::size_t, Formula> uniqueTable_;
    /// The results of ifThenElse. Its size is the count of steps.
    std::unordered_map<Operands, Formula, OperandsHash> memo_;
    std::size_t stepLimit_ = SIZE_MAX;
};

} // namespace shaderbake
