// The decision diagram against truth tables, on seeded random formulas.
#include "program/logic.h"

#include "base/limits.h"
#include "testing/catch.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <random>
#include <set>

namespace shaderbake {
namespace {

using Assignment = std::vector<Logic::Value>;
using TruthTable = std::vector<bool>;

/// A few variables, every assignment to them, and random formulas with their truth tables.
class Universe {
public:
    struct Sample {
        Formula formula;
        TruthTable table;
    };

    explicit Universe(unsigned seed) : random_(seed) {
        for (std::size_t left = 2 + below(4); left > 0; --left)
            addVariable(1 + below(4));
        for (std::size_t variable = 0; variable < valueCounts.size(); ++variable)
            for (std::size_t value = 0; value < valueCounts[variable]; ++value)
                add(logic.is(variable, value), [&](std::size_t row) { return rows[row][variable] == value; });
        for (int i = 0; i < 60; ++i)
            addCombination();
    }

    std::size_t below(std::size_t end) { return random_() % end; }

    Logic logic;
    std::vector<std::size_t> valueCounts;
    std::vector<Assignment> rows{Assignment{}};
    std::vector<Sample> samples;

private:
    void addVariable(std::size_t valueCount) {
        logic.addVariable(valueCount);
        valueCounts.push_back(valueCount);
        for (const Assignment& row : std::exchange(rows, {}))
            for (std::size_t value = 0; value < valueCount; ++value)
                rows.emplace_back(row).push_back(static_cast<Logic::Value>(value));
    }

    template <typename Truth>
    void add(Formula formula, Truth truth) {
        TruthTable table(rows.size());
        for (std::size_t row = 0; row < rows.size(); ++row)
            table[row] = truth(row);
        samples.push_back({formula, std::move(table)});
    }

    void addCombination() {
        const Sample a = samples[below(samples.size())], b = samples[below(samples.size())];
        switch (below(5)) {
        case 0:
            return add(logic.both(a.formula, b.formula), [&](std::size_t i) { return a.table[i] && b.table[i]; });
        case 1:
            return add(logic.unless(a.formula, b.formula), [&](std::size_t i) { return a.table[i] && !b.table[i]; });
        case 2:
            // Forgetting must not make a second handle for a function that has one.
            logic.forgetAnswers();
            return add(logic.negate(a.formula), [&](std::size_t i) { return !a.table[i]; });
        default:
            return add(logic.either(a.formula, b.formula), [&](std::size_t i) { return a.table[i] || b.table[i]; });
        }
    }

    std::mt19937 random_;
};

bool completes(const Assignment& row, const Assignment& partial) {
    return std::ranges::equal(row, partial,
                              [](auto value, auto given) { return given == Logic::open || given == value; });
}

/// How many variables that `partial` leaves open have a value in `row` that is not the preferred one.
std::size_t departures(const Assignment& row, const Assignment& partial, const Assignment& preferred) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < row.size(); ++i)
        count += partial[i] == Logic::open && row[i] != Logic::open && row[i] != preferred[i] ? 1U : 0U;
    return count;
}

/// x0 == y0 && x1 == y1 && ..., with every x before any y. Its diagram has over 2^bits nodes.
Formula equalWords(Logic& logic, std::size_t bits) {
    Formula all = Formula::Always;
    for (std::size_t i = 0; i < bits; ++i)
        all = logic.both(all, logic.either(logic.both(logic.is(i, 0), logic.is(bits + i, 0)),
                                           logic.both(logic.is(i, 1), logic.is(bits + i, 1))));
    return all;
}

Logic withSwitches(std::size_t count) {
    Logic logic;
    for (std::size_t i = 0; i < count; ++i)
        logic.addVariable(2);
    return logic;
}

} // namespace

TEST_CASE("a formula holds, counts and implies as its truth table does") {
    const unsigned seed = GENERATE(range(0U, 100U));
    CAPTURE(seed);
    Universe universe(seed);
    for (const auto& [formula, table] : universe.samples) {
        TruthTable evaluated;
        for (const Assignment& row : universe.rows)
            evaluated.push_back(universe.logic.holds(formula, row));
        REQUIRE(evaluated == table);
        REQUIRE(universe.logic.count(formula) ==
                static_cast<long double>(std::count(table.begin(), table.end(), true)));

        const Universe::Sample& other = universe.samples[universe.below(universe.samples.size())];
        REQUIRE(universe.logic.implies(formula, other.formula) ==
                std::equal(table.begin(), table.end(), other.table.begin(), [](bool a, bool b) { return !a || b; }));
    }
}

TEST_CASE("formulas are equal exactly when their truth tables are") {
    const unsigned seed = GENERATE(range(100U, 200U));
    CAPTURE(seed);
    const Universe universe(seed);
    std::map<TruthTable, Formula> formulaOf{{TruthTable(universe.rows.size(), false), Formula::Never},
                                            {TruthTable(universe.rows.size(), true), Formula::Always}};
    std::set formulas{Formula::Never, Formula::Always};
    for (const auto& [formula, table] : universe.samples) {
        REQUIRE(formulaOf.try_emplace(table, formula).first->second == formula);
        formulas.insert(formula);
    }
    CHECK(formulas.size() == formulaOf.size());
}

TEST_CASE("a formula is put together again from its cofactors, which test only later variables") {
    const unsigned seed = GENERATE(range(200U, 300U));
    CAPTURE(seed);
    Universe universe(seed);
    Logic& logic = universe.logic;
    for (const Universe::Sample& sample : universe.samples) {
        const std::optional<std::size_t> first = logic.firstVariable(sample.formula);
        REQUIRE(first.has_value() == (sample.formula != Formula::Never && sample.formula != Formula::Always));
        if (!first)
            continue;
        Formula whole = Formula::Never;
        for (std::size_t value = 0; value < universe.valueCounts[*first]; ++value) {
            const Formula cofactor = logic.given(sample.formula, *first, value);
            REQUIRE(cofactor != sample.formula);
            REQUIRE(logic.firstVariable(cofactor).value_or(SIZE_MAX) > *first);
            REQUIRE(logic.given(cofactor, *first, 0) == cofactor);
            whole = logic.either(whole, logic.both(logic.is(*first, value), cofactor));
        }
        REQUIRE(whole == sample.formula);
    }
}

TEST_CASE("satisfy finds a solution whenever there is one, and none is nearer to the preferred values") {
    const unsigned seed = GENERATE(range(300U, 400U));
    CAPTURE(seed);
    Universe universe(seed);
    const std::vector<Assignment>& rows = universe.rows;
    for (const auto& [formula, table] : universe.samples) {
        const Assignment& preferred = rows[universe.below(rows.size())];
        Assignment partial = rows[universe.below(rows.size())];
        for (Logic::Value& value : partial)
            value = universe.below(4) == 0 ? value : Logic::open;
        std::size_t fewest = SIZE_MAX;
        for (std::size_t row = 0; row < rows.size(); ++row)
            if (table[row] && completes(rows[row], partial))
                fewest = std::min(fewest, departures(rows[row], partial, preferred));

        const auto choices = universe.logic.satisfy(formula, partial, preferred);
        REQUIRE(choices.has_value() == (fewest != SIZE_MAX));
        if (!choices)
            continue;
        Assignment solution = partial;
        for (const Logic::Choice& choice : *choices)
            REQUIRE(std::exchange(solution[choice.variable], choice.value) == Logic::open);
        REQUIRE(departures(solution, partial, preferred) == fewest);
        bool hasCounterexample = false;
        for (std::size_t row = 0; row < rows.size(); ++row)
            hasCounterexample |= !table[row] && completes(rows[row], solution);
        REQUIRE_FALSE(hasCounterexample);
    }
}

TEST_CASE("counting takes in variables that the formula does not test, even those added later") {
    Logic logic = withSwitches(100);
    const Formula formula = logic.either(logic.is(3, 1), logic.is(97, 1));
    CHECK(logic.count(formula) == std::ldexp(3.0L, 98));
    logic.addVariable(5);
    CHECK(logic.count(formula) == std::ldexp(15.0L, 98));
    CHECK(Logic().count(Formula::Always) == 1);
}

TEST_CASE("running out of a ration leaves the diagram usable") {
    Logic logic = withSwitches(20);
    const Formula before = logic.both(logic.is(0, 1), logic.is(19, 0));
    logic.ration(100);
    CHECK_THROWS_AS(equalWords(logic, 10), LogicTooLarge);
    CHECK_FALSE(logic.isExhausted());
    logic.ration(std::nullopt);
    CHECK(logic.count(equalWords(logic, 10)) == 1024);
    CHECK(logic.both(logic.is(19, 0), logic.is(0, 1)) == before);
}

TEST_CASE("there may be as many variables as axes, and a path may test them all") {
    Logic logic = withSwitches(limits::axes);
    CHECK_THROWS_AS(logic.addVariable(2), LogicTooLarge);
    Formula all = Formula::Always;
    for (std::size_t variable = limits::axes; variable-- > 0;)
        all = logic.both(logic.is(variable, 1), all);
    CHECK(logic.negate(logic.negate(all)) == all);
    CHECK(logic.satisfy(all, Assignment(limits::axes, Logic::open), Assignment(limits::axes, 0)).value().size() ==
          limits::axes);
}

} // namespace shaderbake
