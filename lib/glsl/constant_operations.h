// Operators, constructors and built-in functions on constants. Each gives nothing for operands that it cannot take.
#pragma once

#include "glsl/constant_folding.h"

namespace shaderbake::glsl {

TypedValue scalarValue(Scalar scalar, double number);

std::optional<TypedValue> applyUnary(std::string_view op, const TypedValue& operand);
std::optional<TypedValue> applyBinary(std::string_view op, const TypedValue& left, const TypedValue& right);

/// An open dimension of `type` is sized by the arguments.
std::optional<TypedValue> construct(DataType type, std::span<const TypedValue> arguments);
std::optional<TypedValue> callBuiltin(std::string_view name, std::span<const TypedValue> arguments);

/// `value[index]`, and `value.name` for a member or a swizzle.
std::optional<TypedValue> subscript(const TypedValue& value, const TypedValue& index);
std::optional<TypedValue> select(const TypedValue& value, std::string_view name);
/// `value.length()`.
std::optional<TypedValue> lengthOf(const TypedValue& value);

} // namespace shaderbake::glsl
