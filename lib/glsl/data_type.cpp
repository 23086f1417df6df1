#include "glsl/data_type.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace shaderbake::glsl {
namespace {

constexpr std::array<std::string_view, 4> precisionWords{"", "lowp", "mediump", "highp"};
constexpr std::array<std::string_view, 3> modeWords{"smooth", "flat", "noperspective"};
constexpr std::array<std::string_view, 3> samplingWords{"", "centroid", "sample"};

template <typename Enum, std::size_t count>
bool readWord(std::string_view word, const std::array<std::string_view, count>& words, Enum& result) {
    const auto found = std::ranges::find(words, word);
    if (found != words.end())
        result = static_cast<Enum>(found - words.begin());
    return found != words.end();
}

/// Counts stop at a number that is past every limit, so that an author's sizes cannot make them wrap.
std::uint32_t saturated(std::uint64_t count) {
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(count, 1U << 30));
}

/// The sum of `measure` over every scalar, vector and matrix in `type`.
std::uint32_t total(const DataType& type, std::uint32_t (*measure)(ValueType)) {
    std::uint64_t each = type.fields.empty() ? measure(type.value().value_or(ValueType{})) : 0;
    for (const Field& field : type.fields)
        each += total(field.type, measure);
    return saturated(std::uint64_t{saturated(each)} * std::max(type.arraySize(), 1U));
}

void addLeaves(const std::string& path, const DataType& type, Precision precision, std::vector<Leaf>& leaves) {
    if (isLeaf(type)) {
        leaves.push_back({path, type, precision});
    } else if (type.isArray()) {
        const DataType element = type.element();
        for (std::uint32_t i = 0; i < type.dimensions[0]; ++i)
            addLeaves(fmt::format("{}[{}]", path, i), element, precision, leaves);
    } else {
        for (const Field& field : type.fields)
            addLeaves(fmt::format("{}.{}", path, field.name), field.type, field.precision, leaves);
    }
}

} // namespace

Precision parsePrecision(std::string_view word) {
    Precision precision = Precision::Unspecified;
    readWord(word, precisionWords, precision);
    return precision;
}

std::string_view nameOf(Precision precision) {
    return precisionWords[static_cast<std::size_t>(precision)];
}

bool Interpolation::read(std::string_view word) {
    return readWord(word, modeWords, mode) || readWord(word, samplingWords, sampling);
}

std::string Interpolation::spell() const {
    std::string words;
    if (mode != Mode::Smooth)
        words.append(modeWords[static_cast<std::size_t>(mode)]).append(" ");
    if (sampling != Sampling::Center)
        words.append(samplingWords[static_cast<std::size_t>(sampling)]).append(" ");
    return words;
}

std::uint32_t DataType::arraySize() const {
    std::uint32_t count = isArray() ? 1 : 0;
    for (const std::uint32_t dimension : dimensions)
        count = saturated(std::uint64_t{count} * dimension);
    return count;
}

DataType DataType::element() const {
    return {name, {dimensions.begin() + 1, dimensions.end()}, fields};
}

std::uint32_t DataType::slots() const {
    return total(
        *this, [](ValueType part) { return part.columns * (part.scalar == Scalar::Double && part.rows > 2 ? 2 : 1); });
}

std::uint32_t DataType::components() const {
    return total(*this, [](ValueType part) { return part.columns * part.rows; });
}

std::string DataType::brackets() const {
    std::string text;
    for (const std::uint32_t dimension : dimensions)
        text += dimension == 0 ? "[]" : fmt::format("[{}]", dimension);
    return text;
}

std::string DataType::spell() const {
    std::string members;
    for (const Field& field : fields)
        members += fmt::format(" {}{}{} {};", field.offset > 0 ? fmt::format("layout(offset = {}) ", field.offset) : "",
                               field.isRowMajor ? "layout(row_major) " : "", field.type.spell(), field.name);
    return (fields.empty() ? name : fmt::format("{} {{{} }}", name, members)) + brackets();
}

bool haveSameStructure(const DataType& a, const DataType& b) {
    // A matrix has two spellings, such as mat2 and mat2x2.
    const bool isSameType = a.name == b.name || (a.value() && a.value() == b.value());
    return isSameType && a.dimensions == b.dimensions &&
           std::ranges::equal(a.fields, b.fields, [](const Field& x, const Field& y) {
               return std::tie(x.name, x.isRowMajor, x.offset, x.alignment) ==
                          std::tie(y.name, y.isRowMajor, y.offset, y.alignment) &&
                      haveSameStructure(x.type, y.type);
           });
}

bool haveSamePrecisions(const DataType& a, const DataType& b) {
    return std::ranges::equal(a.fields, b.fields, [](const Field& x, const Field& y) {
        return x.precision == y.precision && haveSamePrecisions(x.type, y.type);
    });
}

std::vector<Leaf> leavesOf(const std::string& name, const DataType& type) {
    std::vector<Leaf> leaves;
    addLeaves(name, type, Precision::Unspecified, leaves);
    return leaves;
}

} // namespace shaderbake::glsl
