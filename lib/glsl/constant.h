// Expressions on single numbers, as #if has them. For GLSL's own constant expressions, see constant_folding.h.
#pragma once

#include "glsl/token.h"

#include <functional>
#include <optional>

namespace shaderbake::glsl {

struct Constant {
    std::int64_t integer = 0;
    /// Set in place of `integer` for a floating-point value.
    std::optional<double> real{};

    double asReal() const { return real.value_or(static_cast<double>(integer)); }
    bool isTrue() const { return real ? *real != 0 : integer != 0; }
};

struct Evaluation {
    std::optional<Constant> value{};
    /// If there is no value: why, and at which token (their count, for the end).
    std::string fault{};
    std::size_t at = 0;
};

/// The fault for a name that has no value, unless && || or ?: skips it.
inline constexpr std::string_view unknownConstantFault = "this is not a known constant";

/// From 1 for || upwards, or 0 if the token is no binary operator.
int precedenceOf(const Token& token);

std::optional<Constant> parseNumber(std::string_view literal);

/// C's operators and precedence, and int(x), uint(x) and float(x). `lookup` gives the value of a name.
Evaluation evaluate(Tokens expression, const std::function<std::optional<Constant>(std::string_view)>& lookup);

} // namespace shaderbake::glsl
