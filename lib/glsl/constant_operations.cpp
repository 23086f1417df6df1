#include "glsl/constant_operations.h"

#include "base/limits.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <numeric>

namespace shaderbake::glsl {
namespace {

/// The low 32 bits of a whole number.
std::uint32_t bitsOf(double number) {
    constexpr double widest = 9e18;
    return std::abs(number) < widest ? static_cast<std::uint32_t>(static_cast<std::int64_t>(number)) : 0;
}

double converted(double number, Scalar scalar) {
    switch (scalar) {
    case Scalar::Int:
        return static_cast<std::int32_t>(bitsOf(number));
    case Scalar::Uint:
        return bitsOf(number);
    case Scalar::Bool:
        return number != 0 ? 1 : 0;
    default:
        // Compilers fold in double precision, whatever the type.
        return number;
    }
}

/// The shape of a constant scalar, vector or matrix.
std::optional<ValueType> constantShape(const TypedValue& value) {
    return value.type.isArray() || value.components.empty() ? std::nullopt : value.type.value();
}

/// The type that implicit conversion gives both operands.
Scalar commonScalar(Scalar a, Scalar b) {
    for (const Scalar wider : {Scalar::Double, Scalar::Float, Scalar::Uint, Scalar::Int})
        if (a == wider || b == wider)
            return wider;
    return Scalar::Bool;
}

using ScalarFunction = std::function<double(std::span<const double> arguments, Scalar scalar)>;

/// Applies `function` to each component, repeating scalar arguments. `result` replaces the arguments' scalar type.
std::optional<TypedValue> componentwise(std::span<const TypedValue> arguments, std::optional<Scalar> result,
                                        const ScalarFunction& function) {
    ValueType shape{Scalar::Bool};
    for (const TypedValue& argument : arguments) {
        const auto own = constantShape(argument);
        if (!own || (own->rows > 1 && shape.rows > 1 && (own->rows != shape.rows || own->columns != shape.columns)))
            return std::nullopt;
        shape = {commonScalar(shape.scalar, own->scalar), std::max(shape.rows, own->rows),
                 std::max(shape.columns, own->columns)};
    }
    const Scalar scalar = std::exchange(shape.scalar, result.value_or(shape.scalar));
    TypedValue value{{shape.name()}};
    std::vector<double> scalars(arguments.size());
    for (std::size_t i = 0; i < std::size_t{shape.rows} * shape.columns; ++i) {
        for (std::size_t a = 0; a < arguments.size(); ++a)
            scalars[a] = converted(arguments[a].components[arguments[a].components.size() == 1 ? 0 : i], scalar);
        const double number = function(scalars, scalar);
        if (!std::isfinite(number))
            return std::nullopt;
        value.components.push_back(converted(number, shape.scalar));
    }
    return value;
}

double arithmetic(std::string_view op, double a, double b, Scalar scalar) {
    const bool isInteger = ValueType{scalar}.isInteger();
    const std::uint32_t x = bitsOf(a), y = bitsOf(b);
    switch (op[0]) {
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return isInteger ? x * y : a * b;
    case '/':
        return a / b;
    case '%':
        return std::fmod(a, b);
    case '&':
        return x & y;
    case '|':
        return x | y;
    case '^':
        return x ^ y;
    case '<':
        return x << (y & 31);
    default:
        return std::floor(a / static_cast<double>(1U << (y & 31)));
    }
}

std::optional<TypedValue> matrixProduct(const TypedValue& left, const TypedValue& right) {
    ValueType a = *constantShape(left);
    const ValueType b = *constantShape(right);
    if (!a.isMatrix())
        std::swap(a.rows, a.columns);
    if (a.columns != b.rows)
        return std::nullopt;
    TypedValue product{{(a.rows == 1 ? a.withRows(b.columns) : ValueType{a.scalar, a.rows, b.columns}).name()}};
    for (std::uint32_t column = 0; column < b.columns; ++column) {
        for (std::uint32_t row = 0; row < a.rows; ++row) {
            double& sum = product.components.emplace_back(0);
            for (std::uint32_t k = 0; k < b.rows; ++k)
                sum += left.components[k * a.rows + row] * right.components[column * b.rows + k];
        }
    }
    return product;
}

std::optional<TypedValue> constructValue(ValueType shape, std::span<const TypedValue> arguments) {
    TypedValue value{{shape.name()}};
    const auto first = constantShape(arguments[0]);
    if (first && arguments.size() == 1 && (first->rows == 1 || (first->isMatrix() && shape.isMatrix()))) {
        const std::vector<double>& given = arguments[0].components;
        for (std::uint32_t column = 0; column < shape.columns; ++column)
            for (std::uint32_t row = 0; row < shape.rows; ++row)
                value.components.push_back(first->isMatrix() && column < first->columns && row < first->rows
                                               ? given[column * first->rows + row]
                                           : shape.isMatrix() && row != column ? 0
                                           : first->isMatrix()                 ? 1
                                                                               : given[0]);
    } else {
        for (const TypedValue& argument : arguments)
            value.components.insert(value.components.end(), argument.components.begin(), argument.components.end());
    }
    if (value.components.size() < value.type.components())
        return std::nullopt;
    value.components.resize(value.type.components());
    for (double& component : value.components)
        component = converted(component, shape.scalar);
    return value;
}

/// The part of `whole` that has this type, and starts after `first` components.
TypedValue slice(const TypedValue& whole, DataType type, std::size_t first) {
    TypedValue part{std::move(type)};
    if (const std::size_t count = part.type.components(); first + count <= whole.components.size())
        std::ranges::copy(std::span(whole.components).subspan(first, count), std::back_inserter(part.components));
    return part;
}

struct ComponentwiseBuiltin {
    std::size_t arity;
    /// If it is not that of the arguments.
    std::optional<Scalar> result;
    double (*compute)(std::span<const double> x);
};

const ComponentwiseBuiltin* findComponentwise(std::string_view name) {
    using X = std::span<const double>;
    constexpr Scalar real = Scalar::Float, truth = Scalar::Bool, whole = Scalar::Int;
    static const std::map<std::string_view, ComponentwiseBuiltin> builtins{
        {"abs", {1, {}, [](X x) { return std::abs(x[0]); }}},
        {"sign", {1, {}, [](X x) { return x[0] > 0 ? 1.0 : (x[0] < 0 ? -1.0 : 0.0); }}},
        {"min", {2, {}, [](X x) { return std::min(x[0], x[1]); }}},
        {"max", {2, {}, [](X x) { return std::max(x[0], x[1]); }}},
        {"clamp", {3, {}, [](X x) { return std::min(std::max(x[0], x[1]), x[2]); }}},
        {"mix", {3, {}, [](X x) { return x[0] * (1 - x[2]) + x[1] * x[2]; }}},
        {"floor", {1, real, [](X x) { return std::floor(x[0]); }}},
        {"ceil", {1, real, [](X x) { return std::ceil(x[0]); }}},
        {"trunc", {1, real, [](X x) { return std::trunc(x[0]); }}},
        {"round", {1, real, [](X x) { return std::floor(x[0] + 0.5); }}},
        {"roundEven", {1, real, [](X x) { return std::nearbyint(x[0]); }}},
        {"fract", {1, real, [](X x) { return x[0] - std::floor(x[0]); }}},
        {"mod", {2, real, [](X x) { return x[0] - x[1] * std::floor(x[0] / x[1]); }}},
        {"step", {2, real, [](X x) { return x[1] < x[0] ? 0.0 : 1.0; }}},
        {"smoothstep",
         {3, real,
          [](X x) {
              const double t = std::clamp((x[2] - x[0]) / (x[1] - x[0]), 0.0, 1.0);
              return t * t * (3 - 2 * t);
          }}},
        {"pow", {2, real, [](X x) { return std::pow(x[0], x[1]); }}},
        {"exp", {1, real, [](X x) { return std::exp(x[0]); }}},
        {"exp2", {1, real, [](X x) { return std::exp2(x[0]); }}},
        {"log", {1, real, [](X x) { return std::log(x[0]); }}},
        {"log2", {1, real, [](X x) { return std::log2(x[0]); }}},
        {"sqrt", {1, real, [](X x) { return std::sqrt(x[0]); }}},
        {"inversesqrt", {1, real, [](X x) { return 1 / std::sqrt(x[0]); }}},
        {"radians", {1, real, [](X x) { return x[0] * std::numbers::pi / 180; }}},
        {"degrees", {1, real, [](X x) { return x[0] * 180 / std::numbers::pi; }}},
        {"sin", {1, real, [](X x) { return std::sin(x[0]); }}},
        {"cos", {1, real, [](X x) { return std::cos(x[0]); }}},
        {"tan", {1, real, [](X x) { return std::tan(x[0]); }}},
        {"asin", {1, real, [](X x) { return std::asin(x[0]); }}},
        {"acos", {1, real, [](X x) { return std::acos(x[0]); }}},
        {"atan", {1, real, [](X x) { return x.size() > 1 ? std::atan2(x[0], x[1]) : std::atan(x[0]); }}},
        {"bitCount", {1, whole, [](X x) -> double { return std::popcount(bitsOf(x[0])); }}},
        {"findLSB", {1, whole, [](X x) -> double { return x[0] == 0 ? -1 : std::countr_zero(bitsOf(x[0])); }}},
        {"findMSB",
         {1, whole, [](X x) -> double { return 31 - std::countl_zero(bitsOf(x[0] < 0 ? -1 - x[0] : x[0])); }}},
        {"not", {1, truth, [](X x) { return 1 - x[0]; }}},
        {"equal", {2, truth, [](X x) -> double { return x[0] == x[1]; }}},
        {"notEqual", {2, truth, [](X x) -> double { return x[0] != x[1]; }}},
        {"lessThan", {2, truth, [](X x) -> double { return x[0] < x[1]; }}},
        {"lessThanEqual", {2, truth, [](X x) -> double { return x[0] <= x[1]; }}},
        {"greaterThan", {2, truth, [](X x) -> double { return x[0] > x[1]; }}},
        {"greaterThanEqual", {2, truth, [](X x) -> double { return x[0] >= x[1]; }}},
    };
    const auto found = builtins.find(name);
    return found == builtins.end() ? nullptr : &found->second;
}

} // namespace

TypedValue scalarValue(Scalar scalar, double number) {
    return {{ValueType{scalar}.name()}, {converted(number, scalar)}};
}

std::optional<TypedValue> applyUnary(std::string_view op, const TypedValue& operand) {
    return componentwise({&operand, 1}, {}, [&](std::span<const double> x, Scalar) {
        return op == "-" ? -x[0] : op == "~" ? -1 - x[0] : op == "!" ? 1 - x[0] : x[0];
    });
}

std::optional<TypedValue> applyBinary(std::string_view op, const TypedValue& left, const TypedValue& right) {
    if (left.components.empty() || right.components.empty())
        return std::nullopt;
    if (op == "==" || op == "!=" || op == "^^")
        return scalarValue(Scalar::Bool, (left.components == right.components) == (op == "==") ? 1 : 0);
    const auto a = constantShape(left), b = constantShape(right);
    if (op == "*" && a && b && a->rows > 1 && b->rows > 1 && (a->isMatrix() || b->isMatrix()))
        return matrixProduct(left, right);
    const std::array operands{left, right};
    if (isOneOf(op, "< > <= >="))
        return callBuiltin(fmt::format("{}Than{}", op[0] == '<' ? "less" : "greater", op.size() > 1 ? "Equal" : ""),
                           operands);
    return componentwise(operands, {},
                         [&](std::span<const double> x, Scalar scalar) { return arithmetic(op, x[0], x[1], scalar); });
}

std::optional<TypedValue> construct(DataType type, std::span<const TypedValue> arguments) {
    if (arguments.empty() || std::ranges::any_of(arguments, [](const TypedValue& a) { return a.components.empty(); }))
        return std::nullopt;
    if (const auto shape = type.value(); shape && !type.isArray())
        return constructValue(*shape, arguments);
    if (type.isArray()) {
        type.dimensions = arguments[0].type.dimensions;
        type.dimensions.insert(type.dimensions.begin(), static_cast<std::uint32_t>(arguments.size()));
    }
    if (type.components() > limits::arrayLength)
        return std::nullopt;
    TypedValue value{std::move(type)};
    for (const TypedValue& argument : arguments)
        value.components.insert(value.components.end(), argument.components.begin(), argument.components.end());
    return value.components.size() == value.type.components() ? std::optional(std::move(value)) : std::nullopt;
}

std::optional<TypedValue> callBuiltin(std::string_view name, std::span<const TypedValue> arguments) {
    if (const ComponentwiseBuiltin* builtin = findComponentwise(name); builtin && arguments.size() >= builtin->arity)
        return componentwise(arguments, builtin->result,
                             [&](std::span<const double> x, Scalar) { return builtin->compute(x); });
    if (arguments.empty() || !constantShape(arguments[0]))
        return std::nullopt;
    const auto sumOf = [](const TypedValue& v) {
        return std::accumulate(v.components.begin(), v.components.end(), 0.0);
    };
    if (name == "any" || name == "all") {
        const double needed = name == "any" ? 1 : static_cast<double>(arguments[0].components.size());
        return scalarValue(Scalar::Bool, sumOf(arguments[0]) >= needed ? 1 : 0);
    }
    if (name == "distance" || name == "normalize") {
        const auto vector = name == "distance" ? applyBinary("-", arguments[0], arguments.back()) : arguments[0];
        const auto length = vector ? callBuiltin("length", {&*vector, 1}) : std::nullopt;
        return name == "distance" || !length ? length : applyBinary("/", *vector, *length);
    }
    const auto products =
        name == "dot" || name == "length" ? applyBinary("*", arguments[0], arguments.back()) : std::nullopt;
    if (!products)
        return std::nullopt;
    return scalarValue(Scalar::Float, name == "dot" ? sumOf(*products) : std::sqrt(sumOf(*products)));
}

std::optional<TypedValue> subscript(const TypedValue& value, const TypedValue& index) {
    const auto length = lengthOf(value);
    if (!length || index.components.size() != 1 || index.components[0] < 0 ||
        index.components[0] >= length->components[0])
        return std::nullopt;
    const auto shape = value.type.value();
    DataType part = value.type.isArray() ? value.type.element()
                                         : DataType{shape->withRows(shape->isMatrix() ? shape->rows : 1).name()};
    const std::size_t first = static_cast<std::size_t>(index.components[0]) * part.components();
    return slice(value, std::move(part), first);
}

std::optional<TypedValue> select(const TypedValue& value, std::string_view name) {
    if (value.type.isArray())
        return std::nullopt;
    std::size_t first = 0;
    for (const Field& field : value.type.fields) {
        if (field.name == name)
            return slice(value, field.type, first);
        first += field.type.components();
    }
    const auto shape = value.type.value();
    if (!shape || shape->isMatrix() || name.size() > 4)
        return std::nullopt;
    TypedValue swizzled{{shape->withRows(static_cast<std::uint32_t>(name.size())).name()}};
    for (const char letter : name) {
        const std::size_t found = std::string_view("xyzwrgbastpq").find(letter);
        if (found == std::string_view::npos || found % 4 >= shape->rows)
            return std::nullopt;
        if (!value.components.empty())
            swizzled.components.push_back(value.components[found % 4]);
    }
    return swizzled;
}

std::optional<TypedValue> lengthOf(const TypedValue& value) {
    const ValueType shape = value.type.value().value_or(ValueType{});
    const std::uint32_t length = value.type.isArray() ? value.type.dimensions[0]
                                 : shape.isMatrix()   ? shape.columns
                                 : shape.rows > 1     ? shape.rows
                                                      : 0;
    return length > 0 ? std::optional(scalarValue(Scalar::Int, length)) : std::nullopt;
}

} // namespace shaderbake::glsl
