#include "permute/guarded_names.h"

#include "glsl/scopes.h"

#include <algorithm>

namespace shaderbake {
namespace {

/// For each axis, the values that it may have.
using Term = std::vector<std::vector<bool>>;

Formula formulaOfTerm(const Term& term, Logic& logic) {
    Formula all = Formula::Always;
    for (std::size_t axis = 0; axis < term.size(); ++axis) {
        if (std::ranges::count(term[axis], false) == 0)
            continue;
        Formula any = Formula::Never;
        for (std::size_t value = 0; value < term[axis].size(); ++value)
            any = term[axis][value] ? logic.either(any, logic.is(axis, value)) : any;
        all = logic.both(all, any);
    }
    return all;
}

/// Starts from `setting`, and allows more values for as long as `formula` still holds for all of them.
Term widestTerm(Formula formula, const Setting& setting, std::span<const Axis> axes, Logic& logic) {
    Term term;
    for (const Axis& axis : axes)
        term.emplace_back(axis.values.size(), true);
    // Only the axes on the setting's path through the diagram matter.
    std::vector<std::size_t> tested;
    for (Formula rest = formula; const auto axis = logic.firstVariable(rest);) {
        tested.push_back(*axis);
        term[*axis].assign(term[*axis].size(), false);
        term[*axis][setting[*axis]] = true;
        rest = logic.given(rest, *axis, setting[*axis]);
    }
    for (const std::size_t axis : tested) {
        for (std::size_t value = 0; value < term[axis].size(); ++value) {
            term[axis][value] = true;
            term[axis][value] = value == setting[axis] || logic.implies(formulaOfTerm(term, logic), formula);
        }
    }
    return term;
}

Condition testOfValue(const Axis& axis, std::size_t value) {
    const std::string& label = axis.values[value].label;
    if (label.empty())
        return Condition::negation(Condition::isSet(axis.name));
    return axis.kind == Axis::Kind::Switch ? Condition::isSet(axis.name)
                                           : Condition{Condition::Kind::Equals, axis.name, label};
}

Condition testOfValues(const Axis& axis, const std::vector<bool>& isAllowed) {
    if (std::ranges::count(isAllowed, false) == 1 && axis.kind != Axis::Kind::Switch) {
        const auto excluded = static_cast<std::size_t>(std::ranges::find(isAllowed, false) - isAllowed.begin());
        if (axis.values[excluded].label.empty())
            return Condition::isSet(axis.name);
        if (isAllowed.size() > 2)
            return Condition::negation(testOfValue(axis, excluded));
    }
    std::vector<Condition> tests;
    for (std::size_t value = 0; value < isAllowed.size(); ++value)
        if (isAllowed[value])
            tests.push_back(testOfValue(axis, value));
    return Condition::any(std::move(tests));
}

Condition conditionOfTerm(const Term& term, std::span<const Axis> axes) {
    std::vector<Condition> tests;
    for (std::size_t axis = 0; axis < axes.size(); ++axis)
        if (std::ranges::count(term[axis], false) > 0)
            tests.push_back(testOfValues(axes[axis], term[axis]));
    std::ranges::stable_partition(tests, [](const Condition& test) { return test.kind != Condition::Kind::Not; });
    return Condition::all(std::move(tests));
}

} // namespace

GuardedNames::GuardedNames(const ProgramScripts& scripts)
    : scripts_(scripts), space_(scripts.program()), branches_(findBranchConditions(scripts, space_)) {}

std::optional<GuardedName> GuardedNames::find(std::size_t stage, std::string_view name, const Location& use,
                                              const Setting& setting) {
    const glsl::Script& script = scripts_.script(stage);
    const glsl::Tokens tokens = script.tokens();
    Logic& logic = space_.logic();
    Formula declared = Formula::Never, used = Formula::Never;
    Span declaration;
    for (const glsl::Symbol& symbol : glsl::resolveNames(tokens).symbols) {
        if (symbol.name != name || symbol.kind == glsl::Symbol::Kind::Member)
            continue;
        // One that this setting keeps is out of scope, or has other parameters, and so is not the one that was meant.
        if (const Formula guard = guardOf(stage, symbol.token);
            guard != Formula::Never && !logic.holds(guard, setting)) {
            declared = logic.either(declared, guard);
            declaration = declaration.file ? declaration : script.origin(tokens[symbol.token]);
        }
    }
    if (declared == Formula::Never)
        return std::nullopt;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        // By line alone, as the name may come out of a macro.
        const Span origin = tokens[i].isIdentifier() ? script.origin(tokens[i]) : Span{};
        if (origin.file && origin.file->display() == use.file && origin.file->lineAt(origin.offset) == use.line)
            used = logic.either(used, guardOf(stage, i));
    }
    const Formula faulty = logic.unless(used, declared);
    std::vector<Condition> terms = describe(declared);
    // A rule that excluded the defaults would be no cure.
    const bool canExclude = logic.holds(faulty, setting) && !logic.holds(faulty, space_.base());
    return GuardedName{declaration, terms.empty() ? std::nullopt : std::optional(Condition::any(std::move(terms))),
                       canExclude ? describe(faulty) : std::vector<Condition>()};
}

Formula GuardedNames::guardOf(std::size_t stage, std::size_t token) const {
    const glsl::Script& script = scripts_.script(stage);
    const glsl::Token* const place = &script.tokens()[token];
    Formula guard = Formula::Always;
    // Outer branches come first, so the last that holds the token is the innermost.
    for (const BranchCondition& branch : branches_) {
        if (branch.stage != stage || branch.isImplied)
            continue;
        const glsl::Section& opening = script.sections()[branch.section];
        const glsl::Section& closing = script.sections()[opening.branchEnd];
        if (opening.tokens.data() < place && place < closing.tokens.data())
            guard = branch.entered;
    }
    return guard;
}

std::vector<Condition> GuardedNames::describe(Formula formula) {
    constexpr std::size_t mostTerms = 4;
    Logic& logic = space_.logic();
    const std::vector<Axis>& axes = space_.program().axes;
    std::vector<Condition> terms;
    for (Formula rest = logic.both(formula, space_.allowed()); const auto setting = space_.nearest(rest);) {
        if (terms.size() == mostTerms)
            return {};
        const Term term = widestTerm(formula, *setting, axes, logic);
        terms.push_back(conditionOfTerm(term, axes));
        rest = logic.unless(rest, formulaOfTerm(term, logic));
    }
    return terms;
}

} // namespace shaderbake
