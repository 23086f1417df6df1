#include "program/condition.h"

#include "base/limits.h"
#include "glsl/token.h"
#include "program/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

Condition combine(Condition::Kind kind, std::vector<Condition> operands) {
    Condition result{kind};
    for (Condition& operand : operands) {
        if (operand.kind == kind)
            std::ranges::move(operand.operands, std::back_inserter(result.operands));
        else
            result.operands.push_back(std::move(operand));
    }
    return result.operands.size() == 1 ? std::move(result.operands[0]) : std::move(result);
}

class ConditionParser {
public:
    ConditionParser(const MappedText& text, std::string_view part, Diagnostics& diagnostics)
        : text_(text), part_(part), tokens_(glsl::tokenize(part)), diagnostics_(diagnostics) {}

    std::optional<Condition> run() {
        Condition condition = disjunction();
        if (next_ < tokens_.size())
            fail("expected && or ||");
        condition.where = condition.operands.empty() ? condition.where : text_.origin(part_);
        return failed_ ? std::nullopt : std::optional(std::move(condition));
    }

private:
    Condition disjunction() {
        std::vector<Condition> alternatives;
        do {
            std::vector<Condition> factors;
            do
                factors.push_back(operand());
            while (accept("&&"));
            alternatives.push_back(Condition::all(std::move(factors)));
        } while (accept("||"));
        return Condition::any(std::move(alternatives));
    }

    Condition operand() {
        if (++depth_ > limits::nesting)
            return fail(fmt::format("it nests deeper than the limit of {}", limits::nesting));
        Condition result;
        if (next_ + 1 < tokens_.size() && (tokens_[next_ + 1].is('(') || tokens_[next_ + 1].isIdentifier()))
            accept("defined");
        if (accept("!")) {
            result = Condition::negation(operand());
        } else if (accept("(")) {
            result = disjunction();
            if (!accept(")"))
                fail("expected ')'");
        } else {
            result = test();
        }
        --depth_;
        return result;
    }

    Condition test() {
        if (next_ == tokens_.size() || !tokens_[next_].isIdentifier())
            return fail("expected a parameter's name");
        const std::string_view name = tokens_[next_++].text;
        Condition result = Condition::isSet(std::string(name), text_.origin(name));
        const bool differs = accept("!=");
        if (!differs && !accept("=="))
            return result;
        result.kind = Condition::Kind::Equals;
        result.value = accept("-") ? "-" : "";
        if (next_ == tokens_.size() || tokens_[next_].kind > glsl::TokenKind::Number)
            return fail("expected a value");
        result.value += tokens_[next_++].text;
        return differs ? Condition::negation(std::move(result)) : result;
    }

    bool accept(std::string_view spelling) {
        const bool found = next_ < tokens_.size() && tokens_[next_].is(spelling);
        next_ += found ? 1 : 0;
        return found;
    }

    Condition fail(const std::string& cause) {
        if (!std::exchange(failed_, true))
            diagnostics_
                .report(codes::badCondition, text_.origin(next_ < tokens_.size() ? tokens_[next_].text : part_),
                        "bad condition: " + cause)
                .withHelp("a condition is made of parameter names, !, &&, || and parentheses");
        next_ = tokens_.size();
        return {};
    }

    const MappedText& text_;
    std::string_view part_;
    std::vector<glsl::Token> tokens_;
    Diagnostics& diagnostics_;
    std::size_t next_ = 0, depth_ = 0;
    bool failed_ = false;
};

} // namespace

Condition Condition::isSet(std::string name, Span where) {
    return {.kind = Kind::IsSet, .name = std::move(name), .where = where};
}

Condition Condition::negation(Condition operand) {
    Condition result{Kind::Not};
    result.operands.push_back(std::move(operand));
    return result;
}

Condition Condition::all(std::vector<Condition> operands) {
    return combine(Kind::All, std::move(operands));
}

Condition Condition::any(std::vector<Condition> operands) {
    return combine(Kind::Any, std::move(operands));
}

std::vector<const Condition*> Condition::tests() const {
    if (kind == Kind::IsSet || kind == Kind::Equals)
        return {this};
    std::vector<const Condition*> found;
    for (const Condition& operand : operands)
        std::ranges::copy(operand.tests(), std::back_inserter(found));
    return found;
}

std::string Condition::spell(const std::function<std::string(const Condition&)>& spellTest) const {
    if (kind == Kind::IsSet || kind == Kind::Equals)
        return spellTest(*this);
    if (operands.empty())
        return kind == Kind::All ? "1" : "0";
    std::string text = kind == Kind::Not ? "!" : "";
    for (const Condition& operand : operands) {
        const bool bracketed = operand.operands.size() > 1 || (kind == Kind::Not && operand.kind == Kind::Equals);
        text += &operand == operands.data() ? "" : kind == Kind::All ? " && " : " || ";
        text += bracketed ? fmt::format("({})", operand.spell(spellTest)) : operand.spell(spellTest);
    }
    return text;
}

std::string Condition::spell() const {
    return spell(
        [](const Condition& test) { return test.kind == Kind::Equals ? test.name + " == " + test.value : test.name; });
}

Formula Condition::toFormula(Logic& logic, const std::function<Formula(const Condition&)>& formulaOfTest) const {
    if (kind == Kind::IsSet || kind == Kind::Equals)
        return formulaOfTest(*this);
    if (kind == Kind::Not)
        return logic.negate(operands[0].toFormula(logic, formulaOfTest));
    Formula result = kind == Kind::All ? Formula::Always : Formula::Never;
    for (const Condition& operand : operands) {
        const Formula next = operand.toFormula(logic, formulaOfTest);
        result = kind == Kind::All ? logic.both(result, next) : logic.either(result, next);
    }
    return result;
}

std::optional<Condition> parseCondition(const MappedText& text, std::string_view part, Diagnostics& diagnostics) {
    return ConditionParser(text, part, diagnostics).run();
}

} // namespace shaderbake
