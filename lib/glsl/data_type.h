// The type of a GLSL variable, as a structure that can be compared, measured and taken apart.
#pragma once

#include "glsl/types.h"

#include <compare>
#include <vector>

namespace shaderbake::glsl {

/// In rising order. Unspecified is for desktop GLSL, and for types that have no precision.
enum class Precision : std::uint8_t { Unspecified, Low, Medium, High };

Precision parsePrecision(std::string_view word);
std::string_view nameOf(Precision precision);

/// How a varying gets its value between vertices.
struct Interpolation {
    enum class Mode : std::uint8_t { Smooth, Flat, NoPerspective };
    enum class Sampling : std::uint8_t { Center, Centroid, Sample };

    Mode mode = Mode::Smooth;
    Sampling sampling = Sampling::Center;

    /// Applies `word` and returns true, if it is an interpolation qualifier.
    bool read(std::string_view word);
    /// Its qualifiers, each followed by a space.
    std::string spell() const;
    auto operator<=>(const Interpolation&) const = default;
};

/// A member of a struct or block. Where a block has a qualifier and the member has none, the block's is given here.
/// It is a template only so that it can hold a DataType, which holds it.
template <typename Type>
struct FieldOf {
    std::string name{};
    Type type{};
    Interpolation interpolation{};
    Precision precision = Precision::Unspecified;
    bool isInvariant = false, isRowMajor = false;
    /// From layout(offset) and layout(align); 0 where they are absent.
    std::uint32_t offset = 0, alignment = 0;
};

struct DataType;
using Field = FieldOf<DataType>;

struct DataType {
    /// A built-in type, or the name of a struct or block.
    std::string name{};
    /// Of an array, outermost first. 0 stands for a size that is left open.
    std::vector<std::uint32_t> dimensions{};
    /// The members of a struct or block.
    std::vector<Field> fields{};

    bool isArray() const { return !dimensions.empty(); }
    /// The number of elements over all dimensions, or 0 for no array.
    std::uint32_t arraySize() const;
    /// An array's type less its outermost dimension.
    DataType element() const;
    /// The scalar, vector or matrix that it is, or is an array of.
    std::optional<ValueType> value() const { return ValueType::parse(name); }
    /// How many locations it takes as an input or output.
    std::uint32_t slots() const;
    /// How many scalars it holds.
    std::uint32_t components() const;

    /// As in "[2][3]".
    std::string brackets() const;
    /// As in "vec2[3]" or "Light { vec3 color; }[2]".
    std::string spell() const;
};

/// How a leaf lies in a std140 block.
inline Std140 std140Of(const DataType& leaf) {
    return Std140::of(leaf.value().value_or(ValueType{}), leaf.arraySize());
}

/// Whether two stages may share a variable of these types: the names, sizes, members and memory layouts are equal,
/// however they were spelt. Interpolation and precision do not count.
bool haveSameStructure(const DataType& a, const DataType& b);

/// Whether all members, however deep, have the same precision. The structures must be the same.
bool haveSamePrecisions(const DataType& a, const DataType& b);

/// A part of a uniform that can stand by itself in a block: a value, or an array of values with one dimension.
struct Leaf {
    /// As OpenGL reports it: "lights[1].color".
    std::string path;
    DataType type;
    /// That of the member that it is, or is part of.
    Precision precision;
};

inline bool isLeaf(const DataType& type) {
    return type.fields.empty() && type.dimensions.size() <= 1;
}

/// In the order of declaration.
std::vector<Leaf> leavesOf(const std::string& name, const DataType& type);

} // namespace shaderbake::glsl
