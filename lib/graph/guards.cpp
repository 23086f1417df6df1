#include "graph/guards.h"

#include <algorithm>

namespace shaderbake::graph {

Guard Guards::of(const Condition& condition) {
    const Formula formula = condition.toFormula(logic_, [&](const Condition& test) {
        const auto [entry, isNew] = variables_.try_emplace(test.name, parameters_.size());
        if (isNew) {
            logic_.addVariable(2);
            parameters_.push_back(test.name);
        }
        return logic_.is(entry->second, 1);
    });
    authored_.try_emplace(formula, condition);
    return {formula, condition};
}

const std::string* Guards::parameterOf(std::string_view macro) const {
    for (const auto& entry : macros_)
        if (entry.second == macro)
            return &entry.first;
    return nullptr;
}

Guard Guards::both(const Guard& a, const Guard& b) {
    const Formula formula = logic_.both(a.formula, b.formula);
    if (formula == a.formula || formula == b.formula)
        return formula == a.formula ? a : b;
    return {formula, Condition::all({a.expression, b.expression})};
}

Guard Guards::either(const Guard& a, const Guard& b) {
    const Formula formula = logic_.either(a.formula, b.formula);
    if (formula == a.formula || formula == b.formula)
        return formula == a.formula ? a : b;
    return {formula, Condition::any({a.expression, b.expression})};
}

Guard Guards::negate(const Guard& a) {
    return {logic_.negate(a.formula), Condition::negation(a.expression)};
}

Guard Guards::covering(Formula formula, Formula context) {
    constexpr std::size_t mostTerms = 16;
    const Formula lower = logic_.both(formula, context), upper = logic_.either(formula, logic_.negate(context));
    if (lower == Formula::Never || upper == Formula::Always)
        return lower == Formula::Never ? Guard::never() : Guard{};

    std::optional<Guard> best;
    const auto consider = [&](Guard candidate) {
        if (!best || candidate.expression.tests().size() < best->expression.tests().size())
            best = std::move(candidate);
    };
    if (const auto authored = authored_.find(formula); authored != authored_.end())
        consider({formula, authored->second});
    for (const bool negated : {false, true}) {
        std::size_t budget = mostTerms;
        if (const auto found =
                negated ? cover(logic_.negate(upper), logic_.negate(lower), budget) : cover(lower, upper, budget))
            consider({negated ? logic_.negate(found->formula) : found->formula, express(*found, negated)});
    }
    return best.value_or(Guard{});
}

Guard Guards::within(const Guard& guard, Formula context) {
    if (logic_.implies(context, guard.formula))
        return {};
    if (guard.expression.kind != Condition::Kind::All)
        return guard;
    Guard result;
    for (const Condition& factor : guard.expression.operands)
        if (const Guard part = of(factor); !logic_.implies(logic_.both(context, result.formula), part.formula))
            result = both(result, part);
    return result;
}

std::string Guards::spell(const Guard& guard) const {
    if (guard.isAlways() || guard.isNever())
        return guard.isAlways() ? "1" : "0";
    return guard.expression.spell([&](const Condition& test) { return "defined(" + macros_.at(test.name) + ")"; });
}

/// Minato and Morreale's irredundant sum of products, for any formula between `lower` and `upper`.
std::optional<Guards::Cover> Guards::cover(Formula lower, Formula upper, std::size_t& budget) {
    if (lower == Formula::Never)
        return Cover{Formula::Never, {}};
    if (upper == Formula::Always)
        return budget-- > 0 ? std::optional(Cover{Formula::Always, {{}}}) : std::nullopt;

    const std::size_t variable = std::min(logic_.firstVariable(lower).value(), logic_.firstVariable(upper).value());
    const auto half = [&](Formula formula, std::size_t value) { return logic_.given(formula, variable, value); };
    Cover result{Formula::Never, {}};
    Formula rest = Formula::Never;
    for (const Logic::Value value : {Logic::Value{1}, Logic::Value{0}}) {
        auto part = cover(logic_.unless(half(lower, value), half(upper, 1U - value)), half(upper, value), budget);
        if (!part)
            return std::nullopt;
        rest = logic_.either(rest, logic_.unless(half(lower, value), part->formula));
        result.formula = logic_.either(result.formula, logic_.both(logic_.is(variable, value), part->formula));
        for (auto& term : part->terms) {
            term.insert(term.begin(), {variable, value});
            result.terms.push_back(std::move(term));
        }
    }
    const auto shared = cover(rest, logic_.both(half(upper, 0), half(upper, 1)), budget);
    if (!shared)
        return std::nullopt;
    result.formula = logic_.either(result.formula, shared->formula);
    result.terms.insert(result.terms.end(), shared->terms.begin(), shared->terms.end());
    return result;
}

Condition Guards::express(const Cover& cover, bool negated) const {
    std::vector<Condition> terms;
    for (const auto& term : cover.terms) {
        std::vector<Condition> tests;
        for (const auto& [variable, value] : term) {
            Condition test = Condition::isSet(parameters_[variable]);
            tests.push_back((value == 1) != negated ? std::move(test) : Condition::negation(std::move(test)));
        }
        terms.push_back(negated ? Condition::any(std::move(tests)) : Condition::all(std::move(tests)));
    }
    return negated ? Condition::all(std::move(terms)) : Condition::any(std::move(terms));
}

} // namespace shaderbake::graph
