#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <unordered_map>
#include <vector>

namespace shaderbake {

/// A statement about variables, within one Logic. Two that mean the same are equal.
enum class Formula : std::uint32_t { Never, Always };

/// Thrown past limits::logicNodes.
struct LogicTooLarge : std::runtime_error {
    LogicTooLarge() : std::runtime_error("conditions too intricate") {}
};

/// Answers questions about conditions without trying every setting: a reduced, ordered decision diagram
/// over variables that each take one of a few values.
class Logic {
public:
    using Value = std::uint16_t;
    /// In an assignment: not decided yet.
    static constexpr Value open = UINT16_MAX;
    /// A variable with a value.
    struct Choice {
        std::size_t variable;
        Value value;
    };

    Logic();
    /// Variables are numbered from 0.
    std::size_t addVariable(std::size_t valueCount);

    Formula is(std::size_t variable, std::size_t value);
    Formula both(Formula a, Formula b) { return choose(a, b, Formula::Never); }
    Formula either(Formula a, Formula b) { return choose(a, Formula::Always, b); }
    Formula negate(Formula a) { return choose(a, Formula::Never, Formula::Always); }
    Formula unless(Formula a, Formula b) { return choose(b, Formula::Never, a); }
    bool implies(Formula a, Formula b) { return unless(a, b) == Formula::Never; }

    /// From now on, LogicTooLarge is thrown after this many more steps already. With none, the full limit is back.
    void ration(std::optional<std::size_t> steps) { rationedTo_ = steps ? answers_.size() + *steps : SIZE_MAX; }
    bool isExhausted() const;
    /// Frees the memo that counts against the limit. Formulas stay valid.
    void forgetAnswers() { answers_.clear(); }

    /// The first variable that `formula` depends on; none if it is constant.
    std::optional<std::size_t> firstVariable(Formula formula) const;
    /// What is left of `formula` with `variable` decided. It must not depend on an earlier one.
    Formula given(Formula formula, std::size_t variable, std::size_t value) const;

    /// `assignment` has a value for every variable.
    bool holds(Formula formula, std::span<const Value> assignment) const;
    /// How many assignments satisfy it. Exact below 2^64.
    long double count(Formula formula) const;
    /// Decisions for open variables of `assignment` that make it true, as few as possible differing from `preferred`.
    std::optional<std::vector<Choice>> satisfy(Formula formula, std::span<const Value> assignment,
                                               std::span<const Value> preferred) const;

private:
    struct Node {
        std::size_t variable, firstChild;
    };
    struct Question {
        Formula test, yes, no;
        bool operator==(const Question&) const = default;
    };
    struct QuestionHash {
        std::size_t operator()(const Question& question) const;
    };

    const Node& node(Formula formula) const { return nodes_[static_cast<std::size_t>(formula)]; }
    std::span<const Formula> children(Formula formula) const;
    Formula choose(Formula test, Formula yes, Formula no);
    Formula make(std::size_t variable, std::span<const Formula> branches);

    std::vector<std::size_t> valueCounts_;
    std::vector<Node> nodes_;
    std::vector<Formula> children_;
    std::unordered_multimap<std::size_t, Formula> byContent_;
    std::unordered_map<Question, Formula, QuestionHash> answers_;
    std::size_t rationedTo_ = SIZE_MAX;
};

} // namespace shaderbake
