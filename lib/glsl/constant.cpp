#include "glsl/constant.h"

#include "base/limits.h"
#include "base/strings.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace shaderbake::glsl {
namespace {

template <typename Number>
std::optional<Constant> compare(std::string_view op, Number a, Number b) {
    if (!isOneOf(op, "== != < > <= >="))
        return std::nullopt;
    const bool holds =
        op == "!=" ? a != b : (a == b && op.ends_with('=')) || (a < b && op[0] == '<') || (a > b && op[0] == '>');
    return Constant{holds ? 1 : 0};
}

std::optional<Constant> applyToReals(std::string_view op, double a, double b) {
    if (!isOneOf(op, "+ - * /"))
        return compare(op, a, b);
    return Constant{0, op == "+" ? a + b : op == "-" ? a - b : op == "*" ? a * b : a / b};
}

/// Wraps on overflow, which the author's text must not be able to make undefined.
std::optional<Constant> applyToIntegers(std::string_view op, std::int64_t a, std::int64_t b) {
    const auto x = static_cast<std::uint64_t>(a), y = static_cast<std::uint64_t>(b);
    const auto wrapped = [](std::uint64_t bits) { return Constant{static_cast<std::int64_t>(bits)}; };
    if (op == "<<" || op == ">>")
        return op == "<<" ? wrapped(x << (y & 63)) : Constant{a >> (y & 63)};
    if (op == "/" || op == "%") {
        if (b == 0)
            return std::nullopt;
        return b == -1 ? wrapped(op == "/" ? 0 - x : 0) : Constant{op == "/" ? a / b : a % b};
    }
    if (isOneOf(op, "+ - *"))
        return wrapped(op == "+" ? x + y : op == "-" ? x - y : x * y);
    if (isOneOf(op, "& | ^"))
        return wrapped(op == "&" ? x & y : op == "|" ? x | y : x ^ y);
    return compare(op, a, b);
}

class Evaluator {
public:
    using Lookup = std::function<std::optional<Constant>(std::string_view)>;
    Evaluator(Tokens tokens, const Lookup& lookup) : tokens_(tokens), lookup_(lookup) {}

    Evaluation run() {
        const Constant value = conditional(true);
        if (next_ < tokens_.size())
            fail("expected an operator");
        if (result_.fault.empty())
            result_.value = value;
        return result_;
    }

private:
    // `live` is false on the side that && || and ?: skip, where dividing by zero is no fault.
    Constant conditional(bool live) {
        const Constant test = binary(1, live);
        if (!accept('?') || !descend())
            return test;
        const Constant yes = conditional(live && test.isTrue());
        expect(':');
        const Constant no = conditional(live && !test.isTrue());
        --depth_;
        return test.isTrue() ? yes : no;
    }

    Constant binary(int lowest, bool live) {
        Constant left = unary(live);
        while (next_ < tokens_.size() && precedenceOf(tokens_[next_]) >= lowest) {
            const Token& op = tokens_[next_++];
            const bool decided = (op.is("&&") && !left.isTrue()) || (op.is("||") && left.isTrue());
            const Constant right = binary(precedenceOf(op) + 1, live && !decided);
            left = apply(op.text, left, right, live);
        }
        return left;
    }

    Constant apply(std::string_view op, const Constant& a, const Constant& b, bool live) {
        if (isOneOf(op, "&& || ^^")) {
            const int holding = int{a.isTrue()} + int{b.isTrue()};
            return {(op == "&&" ? holding == 2 : op == "||" ? holding > 0 : holding == 1) ? 1 : 0};
        }
        const bool real = a.real || b.real;
        const auto value = real ? applyToReals(op, a.asReal(), b.asReal()) : applyToIntegers(op, a.integer, b.integer);
        if (!value && live)
            fail(real ? "this operator needs integers" : "division by zero");
        return value.value_or(Constant{});
    }

    Constant unary(bool live) {
        if (!descend())
            return {};
        const Constant value = operand(live);
        --depth_;
        return value;
    }

    Constant operand(bool live) {
        if (accept('+'))
            return unary(live);
        if (accept('-'))
            return apply("-", {}, unary(live), live);
        if (accept('~'))
            return apply("^", {-1}, unary(live), live);
        if (accept('!'))
            return {unary(live).isTrue() ? 0 : 1};
        if (accept('(')) {
            const Constant inner = conditional(live);
            expect(')');
            return inner;
        }
        if (next_ == tokens_.size())
            return fail("expected a value");
        const Token& token = tokens_[next_];
        if (isOneOf(token.text, "int uint float") && next_ + 1 < tokens_.size() && tokens_[next_ + 1].is('(')) {
            ++next_;
            const double inner = unary(live).asReal();
            constexpr double widest = 4e9;
            return token.is("float")
                       ? Constant{0, inner}
                       : Constant{static_cast<std::int64_t>(inner > -widest && inner < widest ? inner : 0)};
        }
        const auto value = token.isIdentifier() ? lookup_(token.text) : parseNumber(token.text);
        if (!value && (live || !token.isIdentifier()))
            return fail(std::string(token.isIdentifier() ? unknownConstantFault : "expected a value"));
        ++next_;
        return value.value_or(Constant{});
    }

    bool descend() {
        if (++depth_ > limits::nesting)
            fail("the expression nests deeper than the limit of " + std::to_string(limits::nesting));
        return result_.fault.empty();
    }

    bool accept(char punctuation) {
        const bool found = next_ < tokens_.size() && tokens_[next_].is(punctuation);
        next_ += found ? 1 : 0;
        return found;
    }

    void expect(char punctuation) {
        if (!accept(punctuation))
            fail(std::string("expected '") + punctuation + "'");
    }

    Constant fail(std::string fault) {
        if (result_.fault.empty())
            result_ = {std::nullopt, std::move(fault), next_};
        next_ = tokens_.size();
        return {};
    }

    Tokens tokens_;
    const Lookup& lookup_;
    std::size_t next_ = 0, depth_ = 0;
    Evaluation result_;
};

} // namespace

int precedenceOf(const Token& token) {
    constexpr std::array levels{"||", "^^", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"};
    for (std::size_t level = 0; level < levels.size(); ++level)
        if (isOneOf(token.text, levels[level]))
            return static_cast<int>(level) + 1;
    return 0;
}

std::optional<Constant> parseNumber(std::string_view literal) {
    const bool hex = literal.starts_with("0x") || literal.starts_with("0X");
    if (!hex && literal.find_first_of(".eE") != std::string_view::npos) {
        const auto real = parseReal(literal);
        return real ? std::optional(Constant{0, real}) : std::nullopt;
    }
    if (literal.ends_with('u') || literal.ends_with('U'))
        literal.remove_suffix(1);
    const int base = hex ? 16 : literal.starts_with('0') ? 8 : 10;
    literal.remove_prefix(hex ? 2 : 0);
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(literal.data(), literal.data() + literal.size(), value, base);
    if (error != std::errc{} || end != literal.data() + literal.size())
        return std::nullopt;
    return Constant{static_cast<std::int64_t>(value)};
}

Evaluation evaluate(Tokens expression, const std::function<std::optional<Constant>(std::string_view)>& lookup) {
    return Evaluator(expression, lookup).run();
}

} // namespace shaderbake::glsl
