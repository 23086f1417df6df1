// GLSL's constant expressions, which size arrays and give layout qualifiers their values.
#pragma once

#include "glsl/data_type.h"
#include "glsl/token.h"

namespace shaderbake::glsl {

/// The value of an expression, or only its type if it is not constant: `uniformArray.length()` is still a constant.
struct TypedValue {
    DataType type{};
    /// Every scalar in it, in order. A double holds any 32-bit value exactly. Empty if it is not constant.
    std::vector<double> components{};
};

/// The names that an expression can use.
class FoldingScope {
public:
    virtual ~FoldingScope() = default;
    virtual std::optional<TypedValue> valueNamed(std::string_view name) = 0;
    virtual std::optional<DataType> structNamed(std::string_view name) = 0;
};

/// Nothing if it is not an expression that can be folded. `listType` is the type of an initializer list in braces.
std::optional<TypedValue> fold(Tokens expression, FoldingScope& scope, const DataType* listType = nullptr);

} // namespace shaderbake::glsl
