#include "formats/iris/memory_layout.h"

#include "base/strings.h"
#include "glsl/types.h"

#include <algorithm>

namespace shaderbake::iris {
namespace {

/// Far past any GPU's memory, and small enough that sums and products stay exact.
constexpr std::uint64_t hugeBytes = std::uint64_t{1} << 40;

std::uint64_t alignedTo(std::uint64_t bytes, std::uint64_t alignment) {
    return (bytes + alignment - 1) / alignment * alignment;
}

/// The shape of a built-in type, sized ones included, and the bytes of one component.
std::pair<std::optional<glsl::ValueType>, std::uint64_t> shapeOf(std::string_view type) {
    if (const auto plain = glsl::ValueType::parse(type))
        return {plain, plain->scalar == glsl::Scalar::Double ? 8 : 4};
    for (const std::uint64_t bytes : {1U, 2U, 4U, 8U}) {
        const std::string bits = std::to_string(bytes * 8);
        if (type.ends_with(bits + "_t"))
            return {glsl::ValueType{}, bytes};
        if (type.substr(1).starts_with(bits))
            return {glsl::ValueType::parse(type.substr(1 + bits.size())), bytes};
    }
    return {};
}

} // namespace

void MemoryLayout::remember(const glsl::DeclarationSyntax& syntax) {
    for (const glsl::DeclarationSyntax& member : glsl::membersOf(syntax.members))
        for (const glsl::Declarator& declarator : member.declarators)
            if (const auto length = declarator.dimensions.empty() ? std::nullopt : valueOf(declarator.dimensions[0]))
                lengths_[declarator.name.text] = std::to_string(length->integer);
    if (syntax.definesStruct)
        for (const Packing packing : {Packing::Std430, Packing::Std140, Packing::Tight})
            structs_[{syntax.type.text, packing}] = extentOfMembers(syntax.members, packing);
    if (syntax.has("const") && isOneOf(syntax.type.text, "int uint float"))
        for (const glsl::Declarator& declarator : syntax.declarators)
            if (const auto value = valueOf(declarator.initializer))
                constants_[declarator.name.text] = *value;
}

std::optional<glsl::Constant> MemoryLayout::valueOf(glsl::Tokens expression) const {
    std::vector<glsl::Token> plain;
    for (std::size_t i = 0; i < expression.size(); ++i) {
        if (!expression[i].is("length") || plain.size() < 2 || !lengths_.contains(plain[plain.size() - 2].text)) {
            plain.push_back(expression[i]);
            continue;
        }
        // `block.member.length()` becomes the number.
        const std::string_view length = lengths_.at(plain[plain.size() - 2].text);
        while (plain.size() >= 2 && plain.back().is('.'))
            plain.resize(plain.size() - 2);
        plain.push_back({.text = length, .kind = glsl::TokenKind::Number});
        i += 2;
    }
    const auto lookUp = [&](std::string_view name) {
        const auto found = constants_.find(name);
        return found != constants_.end() ? std::optional(found->second) : std::nullopt;
    };
    return glsl::evaluate(plain, lookUp).value;
}

MemoryLayout::Extent MemoryLayout::extentOfType(const glsl::DeclarationSyntax& syntax, Packing packing) const {
    if (const auto known = structs_.find({syntax.type.text, packing}); known != structs_.end()) {
        const std::uint64_t alignment =
            std::max<std::uint64_t>(known->second.alignment, packing == Packing::Std140 ? 16 : 1);
        return {alignedTo(known->second.size, alignment), alignment};
    }
    const auto [shape, component] = shapeOf(syntax.type.text);
    if (!shape)
        return {};
    if (packing == Packing::Tight)
        return {component * shape->rows * shape->columns, 1};
    const std::uint64_t column = component * (shape->rows == 3 ? 4 : shape->rows);
    if (!shape->isMatrix())
        return {component * shape->rows, column};
    const std::uint64_t stride = packing == Packing::Std140 ? alignedTo(column, 16) : column;
    return {stride * shape->columns, stride};
}

void MemoryLayout::append(Extent& whole, const glsl::DeclarationSyntax& syntax, Packing packing) const {
    for (const glsl::Declarator& declarator : syntax.declarators) {
        Extent part = extentOfType(syntax, packing);
        for (const glsl::Tokens dimension : declarator.dimensions) {
            const auto length = static_cast<std::uint64_t>(
                std::max<std::int64_t>(valueOf(dimension).value_or(glsl::Constant{}).integer, 0));
            part.alignment = packing == Packing::Std140 ? alignedTo(part.alignment, 16) : part.alignment;
            const std::uint64_t stride = alignedTo(part.size, part.alignment);
            part.size = length > 0 && stride > hugeBytes / length ? hugeBytes : stride * length;
        }
        whole = {std::min(hugeBytes, alignedTo(whole.size, part.alignment) + part.size),
                 std::max(whole.alignment, part.alignment)};
    }
}

MemoryLayout::Extent MemoryLayout::extentOfMembers(glsl::Tokens braced, Packing packing) const {
    Extent whole;
    for (const glsl::DeclarationSyntax& member : glsl::membersOf(braced))
        append(whole, member, packing);
    return whole;
}

std::uint64_t MemoryLayout::bytesOfBlock(glsl::Tokens braced, Packing packing) const {
    return extentOfMembers(braced, packing).size;
}

std::uint64_t MemoryLayout::bytesOf(const glsl::DeclarationSyntax& syntax, Packing packing) const {
    Extent whole;
    append(whole, syntax, packing);
    return whole.size;
}

} // namespace shaderbake::iris
