#include "render/packing.h"

#include "base/limits.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace shaderbake::render {
namespace {

using glsl::Scalar;
using glsl::ValueType;

/// What a constructor makes of its arguments. False for what is more than a list of numbers.
bool construct(std::string_view typeName, std::vector<double>& numbers) {
    const auto type = ValueType::parse(typeName);
    if (!type)
        return typeName.ends_with(']');
    if (numbers.size() == 1) {
        const double value = numbers[0];
        numbers.clear();
        for (std::uint32_t column = 0; column < type->columns; ++column)
            for (std::uint32_t row = 0; row < type->rows; ++row)
                numbers.push_back(!type->isMatrix() || row == column ? value : 0);
    }
    for (double& number : numbers)
        number = type->isInteger() ? std::trunc(number) : number;
    return numbers.size() == std::size_t{type->rows} * type->columns;
}

std::optional<double> literalValue(std::string_view word) {
    if (word == "true" || word == "false")
        return word == "true" ? 1 : 0;
    if (word.ends_with('u') || word.ends_with('U'))
        word.remove_suffix(1);
    return parseReal(word);
}

/// Takes one literal or constructor off the front of `text`, which has no blanks.
bool takeNumbers(std::string_view& text, std::vector<double>& numbers, std::size_t depth) {
    const std::string_view word = text.substr(0, text.find_first_of("(),"));
    text.remove_prefix(word.size());
    if (!text.starts_with('(')) {
        const auto value = literalValue(word);
        numbers.push_back(value.value_or(0));
        return value.has_value();
    }
    std::vector<double> arguments;
    do {
        text.remove_prefix(1);
        if (depth > limits::nesting || !takeNumbers(text, arguments, depth + 1))
            return false;
    } while (text.starts_with(','));
    if (!text.starts_with(')') || !construct(word, arguments))
        return false;
    text.remove_prefix(1);
    numbers.insert(numbers.end(), arguments.begin(), arguments.end());
    return true;
}

Attribute attributeFor(const Mesh& mesh, const StageVariable& input, std::size_t vertexCount) {
    const auto found = mesh.attributes.find(input.name);
    if (found == mesh.attributes.end())
        return {};
    const auto& [components, values] = found->second;
    if (values.size() != components && values.size() < vertexCount * components)
        throw DrawError(fmt::format("attribute '{}' has {}, too few for {} vertices", input.name,
                                    countOf(values.size(), "number"), vertexCount));
    return found->second;
}

} // namespace

std::uint32_t toWord(double value, Scalar scalar) {
    if (scalar == Scalar::Float)
        return std::bit_cast<std::uint32_t>(static_cast<float>(value));
    if (scalar == Scalar::Bool)
        return value != 0 ? 1 : 0;
    return std::abs(value) < 0x1p62 ? static_cast<std::uint32_t>(static_cast<std::int64_t>(value)) : 0;
}

double fromWord(std::uint32_t word, Scalar scalar) {
    if (scalar == Scalar::Float)
        return std::bit_cast<float>(word);
    if (scalar == Scalar::Int)
        return static_cast<std::int32_t>(word);
    return word;
}

ValueType valueTypeOf(const std::string& type, const std::string& variable) {
    const auto parsed = ValueType::parse(type);
    if (!parsed || parsed->scalar == Scalar::Double)
        throw DrawError(fmt::format("cannot draw with '{}': its type, {}, is not supported", variable, type));
    return *parsed;
}

std::vector<double> numbersIn(std::string_view initialiser) {
    std::string compact(initialiser);
    std::erase_if(compact, isBlank);
    std::string_view rest = compact;
    std::vector<double> numbers;
    if (!takeNumbers(rest, numbers, 0) || !rest.empty())
        numbers.clear();
    return numbers;
}

void writeUniform(const Uniform& uniform, const UniformValues& values, Words& block) {
    const ValueType type = valueTypeOf(uniform.type, uniform.name);
    const auto given = values.find(uniform.name);
    const std::vector<double> numbers = given != values.end() ? given->second : numbersIn(uniform.initial);
    std::size_t next = 0;
    for (std::size_t element = 0; element < std::max(uniform.arraySize, 1U); ++element) {
        for (std::size_t column = 0; column < type.columns; ++column) {
            const std::size_t at = (uniform.offset + element * uniform.arrayStride + column * uniform.matrixStride) / 4;
            if (at + type.rows > block.size())
                throw DrawError(fmt::format("uniform '{}' lies outside its block", uniform.name));
            for (std::size_t row = 0; row < type.rows; ++row, ++next) {
                const double otherwise = type.isMatrix() && row == column ? 1 : 0;
                block[at + row] = toWord(next < numbers.size() ? numbers[next] : otherwise, type.scalar);
            }
        }
    }
}

Vertices packVertices(const Mesh& mesh, std::span<const StageVariable> inputs) {
    const std::size_t vertexCount = mesh.indices.empty() ? 0 : std::size_t{std::ranges::max(mesh.indices)} + 1;
    Vertices vertices;
    for (const StageVariable& input : inputs) {
        const ValueType type = valueTypeOf(input.type, input.name);
        for (std::uint32_t slot = 0; slot < std::max(input.arraySize, 1U) * type.columns; ++slot)
            vertices.slots.push_back({input.location + slot, type.scalar});
    }
    vertices.words.resize(vertexCount * vertices.slots.size() * 4);

    std::size_t firstSlot = 0;
    for (const StageVariable& input : inputs) {
        const ValueType type = valueTypeOf(input.type, input.name);
        const auto [components, values] = attributeFor(mesh, input, vertexCount);
        const std::size_t slots = std::size_t{std::max(input.arraySize, 1U)} * type.columns;
        const std::size_t step = values.size() == components ? 0 : components;
        for (std::size_t vertex = 0; vertex < vertexCount; ++vertex) {
            std::uint32_t* words = &vertices.words[(vertex * vertices.slots.size() + firstSlot) * 4];
            for (std::size_t slot = 0; slot < slots; ++slot) {
                const std::size_t unitRow = type.isMatrix() ? slot % type.columns : 3;
                for (std::size_t row = 0; row < type.rows; ++row) {
                    const std::size_t at = slot * type.rows + row;
                    const double otherwise = row == unitRow ? 1 : 0;
                    words[slot * 4 + row] =
                        toWord(at < components ? values[vertex * step + at] : otherwise, type.scalar);
                }
            }
        }
        firstSlot += slots;
    }
    return vertices;
}

} // namespace shaderbake::render
