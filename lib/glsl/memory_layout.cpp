#include "glsl/memory_layout.h"

#include <algorithm>

namespace shaderbake::glsl {
namespace {

/// Far past any GPU's memory, and small enough that sums and products stay exact.
constexpr std::uint64_t hugeBytes = std::uint64_t{1} << 40;

struct Extent {
    std::uint64_t size = 0, alignment = 1;
};

std::uint64_t alignedTo(std::uint64_t bytes, std::uint64_t alignment) {
    return (bytes + alignment - 1) / alignment * alignment;
}

/// The shape of a built-in type, sized ones such as f16vec2 included, and the bytes of one component.
std::pair<std::optional<ValueType>, std::uint64_t> shapeOf(std::string_view type) {
    if (const auto plain = ValueType::parse(type))
        return {plain, plain->scalar == Scalar::Double ? 8 : 4};
    for (const std::uint64_t bytes : {1U, 2U, 4U, 8U}) {
        const std::string bits = std::to_string(bytes * 8);
        if (type.ends_with(bits + "_t"))
            return {ValueType{}, bytes};
        if (type.substr(1).starts_with(bits))
            return {ValueType::parse(type.substr(1 + bits.size())), bytes};
    }
    return {};
}

Extent extentOfValue(std::string_view type, bool isRowMajor, Packing packing) {
    auto [shape, component] = shapeOf(type);
    if (!shape)
        return {};
    if (packing == Packing::Tight)
        return {component * shape->rows * shape->columns, 1};
    if (shape->isMatrix() && isRowMajor)
        std::swap(shape->rows, shape->columns);
    const std::uint64_t vector = component * (shape->rows == 3 ? 4 : shape->rows);
    if (!shape->isMatrix())
        return {component * shape->rows, vector};
    const std::uint64_t stride = packing == Packing::Std140 ? alignedTo(vector, 16) : vector;
    return {stride * shape->columns, stride};
}

Extent extentOf(const DataType& type, bool isRowMajor, Packing packing);

Extent extentOfFields(const DataType& type, Packing packing) {
    Extent whole;
    for (const Field& field : type.fields) {
        const Extent part = extentOf(field.type, field.isRowMajor, packing);
        const std::uint64_t start = alignedTo(std::max<std::uint64_t>(whole.size, field.offset),
                                              std::max<std::uint64_t>(part.alignment, field.alignment));
        whole = {std::min(hugeBytes, start + part.size), std::max(whole.alignment, part.alignment)};
    }
    return whole;
}

Extent extentOf(const DataType& type, bool isRowMajor, Packing packing) {
    Extent extent = type.fields.empty() ? extentOfValue(type.name, isRowMajor, packing) : extentOfFields(type, packing);
    if (type.fields.empty() && !type.isArray())
        return extent;
    if (packing == Packing::Std140)
        extent.alignment = alignedTo(extent.alignment, 16);
    extent.size = alignedTo(extent.size, extent.alignment);
    for (const std::uint64_t length : type.dimensions)
        extent.size = length > 0 && extent.size > hugeBytes / length ? hugeBytes : extent.size * length;
    return extent;
}

} // namespace

std::uint64_t bytesOfBlock(const DataType& block, Packing packing) {
    return extentOfFields(block, packing).size;
}

std::uint64_t bytesOf(const DataType& type, Packing packing) {
    return extentOf(type, false, packing).size;
}

} // namespace shaderbake::glsl
