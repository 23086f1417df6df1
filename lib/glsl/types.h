#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace shaderbake::glsl {

enum class Scalar { Float, Int, Uint, Bool, Double };

/// A scalar, vector or matrix.
struct ValueType {
    Scalar scalar = Scalar::Float;
    /// Components of a vector, or of one column.
    std::uint32_t rows = 1;
    std::uint32_t columns = 1;

    static std::optional<ValueType> parse(std::string_view name);
    std::string name() const;
    bool isMatrix() const { return columns > 1; }
    bool isInteger() const { return scalar == Scalar::Int || scalar == Scalar::Uint; }
    ValueType withRows(std::uint32_t count) const { return {scalar, count, 1}; }
    /// As GLSL: "0.0", "ivec2(0)".
    std::string zero() const;
    bool operator==(const ValueType&) const = default;
};

bool isSamplerType(std::string_view name);
bool isImageType(std::string_view name);
bool isBuiltinType(std::string_view name);

/// How a value or an array of them lies in a std140 block, in bytes. A stride that does not apply is 0.
struct Std140 {
    std::uint32_t alignment, size, arrayStride, matrixStride;

    /// `arraySize` is 0 for no array.
    static Std140 of(ValueType type, std::uint32_t arraySize);
};

constexpr std::uint32_t roundUp(std::uint32_t value, std::uint32_t multiple) {
    return (value + multiple - 1) / multiple * multiple;
}

} // namespace shaderbake::glsl
