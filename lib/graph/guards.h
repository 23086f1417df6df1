#pragma once

#include "program/condition.h"

#include <map>

namespace shaderbake::graph {

/// A condition in two forms: one to reason with, and one to print.
struct Guard {
    Formula formula = Formula::Always;
    Condition expression{};

    static Guard never() { return {Formula::Never, {Condition::Kind::Any}}; }
    bool isAlways() const { return formula == Formula::Always; }
    bool isNever() const { return formula == Formula::Never; }
};

/// Builds guards over whether parameters are set, keeping the author's wording wherever it still fits.
class Guards {
public:
    /// From parameter to macro.
    explicit Guards(std::map<std::string, std::string> macros) : macros_(std::move(macros)) {}

    Logic& logic() { return logic_; }
    Guard of(const Condition& condition);
    /// The parameter that `macro` stands for, or null.
    const std::string* parameterOf(std::string_view macro) const;

    Guard both(const Guard& a, const Guard& b);
    Guard either(const Guard& a, const Guard& b);
    Guard negate(const Guard& a);

    /// A short guard that agrees with `formula` wherever `context` holds.
    /// If there is no short one it is Always, so ask only where too wide is safe.
    Guard covering(Formula formula, Formula context = Formula::Always);
    /// `guard` without the parts that `context` makes needless.
    Guard within(const Guard& guard, Formula context);

    /// As the expression of an #if.
    std::string spell(const Guard& guard) const;

private:
    /// An OR of ANDs, each of parameters that are set or not.
    struct Cover {
        Formula formula;
        std::vector<std::vector<Logic::Choice>> terms;
    };
    std::optional<Cover> cover(Formula lower, Formula upper, std::size_t& budget);
    Condition express(const Cover& cover, bool negated) const;

    std::map<std::string, std::string> macros_;
    Logic logic_;
    std::vector<std::string> parameters_;
    std::map<std::string, std::size_t> variables_;
    std::map<Formula, Condition> authored_;
};

} // namespace shaderbake::graph
