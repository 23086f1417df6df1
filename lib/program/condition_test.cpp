#include "program/condition.h"

#include "base/limits.h"
#include "testing/catch.h"
#include "testing/support.h"

#include <random>

namespace shaderbake {
namespace {

/// The condition spelt again, or else the fault.
std::string respelt(const std::string& text) {
    const SourceFile file("c", "c", text);
    const MappedText mapped(file);
    Diagnostics diagnostics;
    const auto condition = parseCondition(mapped, mapped.text(), diagnostics);
    return condition ? condition->spell() : testing::summarize(diagnostics);
}

/// Over the switches A to D. Bit i of the table is its value when the switches are the bits of i.
struct Expression {
    std::string text;
    unsigned table;
    enum Precedence { Or, And, Unary } precedence;

    std::string operandOf(Precedence outer) const { return precedence < outer ? "(" + text + ")" : text; }
};

Expression randomExpression(std::mt19937& random, int depth) {
    constexpr std::array tables{0xAAAAU, 0xCCCCU, 0xF0F0U, 0xFF00U};
    const auto form = depth == 0 ? 0 : random() % 6;
    if (form == 0) {
        const auto variable = random() % tables.size();
        const std::string name(1, static_cast<char>('A' + variable));
        return {random() % 3 == 0 ? "defined(" + name + ")" : name, tables[variable], Expression::Unary};
    }
    const Expression a = randomExpression(random, depth - 1), b = randomExpression(random, depth - 1);
    if (form == 1)
        return {"!" + a.operandOf(Expression::Unary), a.table ^ 0xFFFFU, Expression::Unary};
    if (form < 4)
        return {a.operandOf(Expression::And) + " && " + b.operandOf(Expression::And), a.table & b.table,
                Expression::And};
    return {a.text + " || " + b.text, a.table | b.table, Expression::Or};
}

unsigned truthTableOf(const std::string& text) {
    const SourceFile file("c", "c", text);
    const MappedText mapped(file);
    Diagnostics diagnostics;
    Logic logic;
    for (int i = 0; i < 4; ++i)
        logic.addVariable(2);
    const Formula formula =
        parseCondition(mapped, mapped.text(), diagnostics).value().toFormula(logic, [&](const Condition& test) {
            return logic.is(static_cast<std::size_t>(test.name[0] - 'A'), 1);
        });
    unsigned table = 0;
    for (unsigned row = 0; row < 16; ++row) {
        const auto bit = [&](unsigned i) { return static_cast<Logic::Value>(row >> i & 1); };
        table |= logic.holds(formula, std::array{bit(0), bit(1), bit(2), bit(3)}) ? 1U << row : 0;
    }
    return table;
}

} // namespace

TEST_CASE("a condition means what it does in C, and so does its spelling") {
    std::mt19937 random(5);
    for (int round = 0; round < 500; ++round) {
        const Expression expression = randomExpression(random, 4);
        CAPTURE(expression.text);
        REQUIRE(truthTableOf(expression.text) == expression.table);
        REQUIRE(truthTableOf(respelt(expression.text)) == expression.table);
    }
}

TEST_CASE("a condition is spelt flat, with brackets where operators mix") {
    CHECK(respelt("((A)) && (B && defined C)") == "A && B && C");
    CHECK(respelt("A||B&&!C") == "A || (B && !C)");
    CHECK(respelt("Steps != -2 && Mode == fast") == "!(Steps == -2) && Mode == fast");
    CHECK(respelt("defined") == "defined");
}

TEST_CASE("a malformed condition is reported once, where it goes wrong") {
    const auto [text, fault] = GENERATE(table<std::string, std::string>({
        {"A B", "c:1:3: bad-condition: bad condition: expected && or ||"},
        {"A && 3 && 4", "c:1:6: bad-condition: bad condition: expected a parameter's name"},
        {"A == )", "c:1:6: bad-condition: bad condition: expected a value"},
        {"(A", "c:1:1: bad-condition: bad condition: expected ')'"},
        {std::string(limits::nesting, '!') + "A", "c:1:201: bad-condition: bad condition: it nests deeper"},
    }));
    const std::string report = respelt(text);
    CHECK_THAT(report, Catch::StartsWith(fault));
    CHECK(report.find('\n') == report.size() - 1);
}

TEST_CASE("all of nothing always holds, and any of nothing never does") {
    Logic logic;
    CHECK(Condition::all({}).isAlways());
    CHECK(Condition::all({}).toFormula(logic, {}) == Formula::Always);
    CHECK(Condition::any({}).toFormula(logic, {}) == Formula::Never);
    CHECK(Condition::any({}).spell() == "0");
    CHECK(Condition::all({Condition{}, Condition::isSet("A")}).spell() == "A");
}

TEST_CASE("a condition lists its tests from left to right") {
    const Condition condition = Condition::all(
        {Condition::isSet("B"), Condition::negation(Condition::any({Condition::isSet("A"), Condition::isSet("B")}))});
    std::string names;
    for (const Condition* test : condition.tests())
        names += test->name;
    CHECK(names == "BAB");
}

} // namespace shaderbake
