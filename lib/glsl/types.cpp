#include "glsl/types.h"

#include "base/strings.h"

#include <array>

namespace shaderbake::glsl {
namespace {

constexpr std::array<std::string_view, 5> scalarNames{"float", "int", "uint", "bool", "double"};
constexpr std::array<std::string_view, 5> vectorPrefixes{"", "i", "u", "b", "d"};

bool isOpaque(std::string_view name, std::string_view family) {
    if (!name.starts_with(family) && (name.starts_with('i') || name.starts_with('u')))
        name.remove_prefix(1);
    if (!name.starts_with(family))
        return false;
    name.remove_prefix(family.size());
    if (name.ends_with("Shadow"))
        name.remove_suffix(6);
    return isOneOf(name, "1D 2D 3D Cube 2DRect 1DArray 2DArray CubeArray Buffer 2DMS 2DMSArray");
}

} // namespace

std::optional<ValueType> ValueType::parse(std::string_view name) {
    const auto dimension = [](char digit) {
        return digit >= '2' && digit <= '4' ? static_cast<std::uint32_t>(digit - '0') : 0;
    };
    for (std::size_t i = 0; i < scalarNames.size(); ++i) {
        const auto scalar = static_cast<Scalar>(i);
        if (name == scalarNames[i])
            return ValueType{scalar};
        if (!name.starts_with(vectorPrefixes[i]))
            continue;
        const std::string_view rest = name.substr(vectorPrefixes[i].size());
        if (rest.size() < 4 || dimension(rest[3]) == 0 || dimension(rest.back()) == 0)
            continue;
        if (rest.size() == 4 && rest.starts_with("vec"))
            return ValueType{scalar, dimension(rest[3])};
        const bool real = scalar == Scalar::Float || scalar == Scalar::Double;
        if (real && rest.starts_with("mat") && (rest.size() == 4 || (rest.size() == 6 && rest[4] == 'x')))
            return ValueType{scalar, dimension(rest.back()), dimension(rest[3])};
    }
    return std::nullopt;
}

std::string ValueType::name() const {
    const auto index = static_cast<std::size_t>(scalar);
    if (rows == 1)
        return std::string(scalarNames[index]);
    std::string text(vectorPrefixes[index]);
    text += isMatrix() ? "mat" : "vec";
    if (isMatrix() && columns != rows)
        text += std::to_string(columns) + "x";
    return text + std::to_string(rows);
}

std::string ValueType::zero() const {
    constexpr std::array zeros{"0.0", "0", "0u", "false", "0.0"};
    const std::string component = zeros[static_cast<std::size_t>(scalar)];
    return rows == 1 ? component : name() + "(" + component + ")";
}

bool isSamplerType(std::string_view name) {
    return isOpaque(name, "sampler");
}

bool isImageType(std::string_view name) {
    return isOpaque(name, "image");
}

bool isBuiltinType(std::string_view name) {
    return name == "void" || ValueType::parse(name) || isSamplerType(name) || isImageType(name);
}

Std140 Std140::of(ValueType type, std::uint32_t arraySize) {
    const std::uint32_t component = type.scalar == Scalar::Double ? 8 : 4;
    const std::uint32_t alignment = component * (type.rows == 3 ? 4 : type.rows);
    if (!type.isMatrix() && arraySize == 0)
        return {alignment, component * type.rows, 0, 0};
    const std::uint32_t column = roundUp(alignment, 16), element = column * type.columns;
    return {column, element * std::max(arraySize, 1U), arraySize > 0 ? element : 0, type.isMatrix() ? column : 0};
}

} // namespace shaderbake::glsl
