#include "archive/cpp_struct.h"

#include "base/strings.h"
#include "cache/manifest.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace shaderbake {
namespace {

/// Keywords, and macros that compilers or the headers we include define.
constexpr std::string_view reservedInCpp =
    "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class compl "
    "concept const const_cast consteval constexpr constinit continue co_await co_return co_yield decltype default "
    "delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline int long "
    "mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public register "
    "reinterpret_cast requires return short signed sizeof static static_assert static_cast struct switch template this "
    "thread_local throw true try typedef typeid typename typeof union unsigned using virtual void volatile wchar_t "
    "while xor xor_eq NULL errno far linux near offsetof std unix";

/// A GLSL value as an array of C++ scalars.
struct CppShape {
    std::string scalar;
    std::uint32_t scalarBytes, rows = 1, columns = 1;

    static CppShape of(std::string_view type) {
        if (const auto value = glsl::ValueType::parse(type)) {
            constexpr std::array scalars{"float", "std::int32_t", "std::uint32_t", "std::uint32_t", "double"};
            return {scalars[static_cast<std::size_t>(value->scalar)], value->scalar == glsl::Scalar::Double ? 8U : 4U,
                    value->rows, value->columns};
        }
        // C++17 has no half-precision type, so such a value is given as its bits.
        for (const std::uint32_t bits : {8U, 16U, 64U}) {
            for (const std::string_view family : {"int", "uint", "float"}) {
                const std::string prefix = fmt::format("{}{}", family[0], bits);
                const auto value = type == fmt::format("{}{}_t", family, bits) ? glsl::ValueType{}
                                   : type.starts_with(prefix) ? glsl::ValueType::parse(type.substr(prefix.size()))
                                                              : std::nullopt;
                if (value)
                    return {fmt::format("std::{}int{}_t", family == "int" ? "" : "u", bits), bits / 8, value->rows,
                            value->columns};
            }
        }
        // All that is left is a buffer reference, which is an address.
        return {"std::uint64_t", 8};
    }

    std::string literal(const std::string& number) const {
        if (scalar != "float" && scalar != "double")
            return parseInteger(number).value_or(-1) >= 0 && number.size() < 10
                       ? number
                       : fmt::format("static_cast<{}>({})", scalar, number);
        return number + (number.find_first_of(".e") == std::string::npos ? ".0" : "") + (scalar == "float" ? "F" : "");
    }
};

/// As in {3, 4} for a mat3. The padding inside arrays and matrices is part of the last.
std::vector<std::uint32_t> extentsOf(const BlockMember& member, const CppShape& shape) {
    const std::uint32_t stride = shape.columns > 1 ? member.matrixStride : member.arrayStride;
    std::vector<std::uint32_t> extents;
    if (member.arraySize > 0)
        extents.push_back(member.arraySize);
    if (shape.columns > 1)
        extents.push_back(member.isRowMajor ? shape.rows : shape.columns);
    if (stride > shape.scalarBytes || shape.rows > 1)
        extents.push_back(stride > 0 ? stride / shape.scalarBytes : shape.rows);
    return extents;
}

std::string subscripts(std::span<const std::uint32_t> numbers) {
    std::string text;
    for (const std::uint32_t number : numbers)
        text += fmt::format("[{}]", number);
    return text;
}

/// The members that follow the first and are its own.
std::span<const BlockMember> partsOfFirst(std::span<const BlockMember> members) {
    const auto end = std::ranges::find_if_not(members.subspan(1), [&](const BlockMember& other) {
        return other.name.starts_with(members[0].name + ".") || other.name.starts_with(members[0].name + "[");
    });
    return {members.begin() + 1, end};
}

/// One struct, from members whose names start with `prefix` and whose offsets count from `start`.
class StructWriter {
public:
    StructWriter(const BlockLayout& block, std::string path, std::string prefix, std::uint32_t start)
        : block_(block), path_(std::move(path)), prefix_(std::move(prefix)), start_(start) {
        scope_.claim(path_.substr(path_.rfind(':') + 1));
    }

    std::string body, assertions, defaults;
    /// Under the scalar layout, a struct need not end where C++ would have it end.
    bool needsPacking = false;

    void addAll(std::span<const BlockMember> members, std::uint32_t size) {
        std::vector<std::span<const BlockMember>> own;
        for (; !members.empty(); members = members.subspan(own.back().size()))
            own.push_back(members.first(1 + partsOfFirst(members).size()));
        std::ranges::stable_sort(own, {}, [](std::span<const BlockMember> each) { return each[0].offset; });
        for (const std::span<const BlockMember> each : own)
            add(each[0], each.subspan(1));
        padTo(size);
    }

private:
    void add(const BlockMember& member, std::span<const BlockMember> parts) {
        const std::uint32_t offset = member.offset - start_;
        const std::string field = scope_.claim(member.name.substr(prefix_.size()));
        const CppShape shape = CppShape::of(member.type);
        const std::string type = parts.empty() ? shape.scalar : addStruct(member, parts);
        alignment_ = std::max(alignment_, parts.empty() ? shape.scalarBytes : 1);
        if (member.isUnbounded) {
            body += fmt::format("    static constexpr std::size_t {} = {}, {} = {}; // {}[]\n",
                                scope_.claim(field + "Offset"), offset, scope_.claim(field + "Stride"),
                                member.arrayStride, member.type);
            return;
        }
        padTo(offset);
        const std::string count = member.arraySize > 0 ? fmt::format("[{}]", member.arraySize) : "";
        body += fmt::format("    {} {}{}; // {}{}{}\n", type, field,
                            parts.empty() ? subscripts(extentsOf(member, shape)) : count,
                            member.isRowMajor && shape.columns > 1 ? "row_major " : "", member.type, count);
        assertions += fmt::format("static_assert(offsetof({}, {}) == {}, \"{}\");\n", path_, field, offset,
                                  block_.isStd140 ? "std140" : "layout");
        end_ = offset + (parts.empty() ? paddedSizeOf(member) : member.size);
        if (const auto given = block_.defaults.find(member.name); given != block_.defaults.end())
            addDefault(member, field, given->second);
    }

    /// It is nested, since one GLSL struct may be laid out otherwise in another block.
    std::string addStruct(const BlockMember& member, std::span<const BlockMember> parts) {
        const auto [known, isNew] = structs_.try_emplace(member.type + (member.arrayStride > 0 ? "[]" : ""));
        if (!isNew)
            return known->second;
        const std::string& name = known->second = scope_.claim(member.type);
        const std::string& first = parts[0].name;
        StructWriter inner(block_, path_ + "::" + name, first.substr(0, first.find('.', member.name.size()) + 1),
                           member.offset);
        const std::uint32_t size = member.arrayStride > 0 ? member.arrayStride : member.size;
        inner.addAll(parts, size);
        alignment_ = std::max(alignment_, inner.alignment_);
        needsPacking = needsPacking || inner.needsPacking || size % inner.alignment_ != 0;
        body += fmt::format("    struct {} {{\n", name);
        for (const std::string_view line : split(inner.body, '\n'))
            body += line.empty() ? "" : fmt::format("    {}\n", line);
        body += "    };\n";
        assertions += inner.assertions;
        return name;
    }

    void addDefault(const BlockMember& member, const std::string& field, std::span<const std::string> numbers) {
        const CppShape shape = CppShape::of(member.type);
        const std::uint32_t each = shape.rows * shape.columns;
        if (numbers.size() != std::size_t{each} * std::max(member.arraySize, 1U))
            return;
        for (std::uint32_t i = 0; i < numbers.size(); ++i) {
            std::vector<std::uint32_t> indices;
            if (member.arraySize > 0)
                indices.push_back(i / each);
            if (shape.columns > 1)
                indices.push_back(i % each / shape.rows);
            indices.resize(extentsOf(member, shape).size(), i % shape.rows);
            if (numbers[i] != "0")
                defaults +=
                    fmt::format("    block.{}{} = {};\n", field, subscripts(indices), shape.literal(numbers[i]));
        }
    }

    void padTo(std::uint32_t offset) {
        if (offset > end_)
            body +=
                fmt::format("    std::uint8_t {}[{}];\n", scope_.claim(fmt::format("padding{}", end_)), offset - end_);
    }

    const BlockLayout& block_;
    std::string path_, prefix_;
    std::uint32_t start_, end_ = 0, alignment_ = 1;
    CppScope scope_;
    std::map<std::string, std::string> structs_;
};

} // namespace

bool isReservedInCpp(std::string_view name) {
    return isOneOf(name, reservedInCpp);
}

std::string CppScope::claim(std::string_view wanted) {
    std::string name;
    for (const char c : wanted)
        if (const char next = isWordCharacter(c) ? c : '_'; next != '_' || (!name.empty() && name.back() != '_'))
            name += next;
    if (name.empty() || isDigit(name[0]))
        name.insert(0, "n");
    if (isReservedInCpp(name))
        name += '_';
    std::string unique = name;
    for (int number = 2; !taken_.insert(unique).second; ++number)
        unique = fmt::format("{}{}{}", name, name.ends_with('_') ? "" : "_", number);
    return unique;
}

std::uint32_t paddedSizeOf(const BlockMember& member) {
    const CppShape shape = CppShape::of(member.type);
    std::uint32_t size = shape.scalarBytes;
    for (const std::uint32_t extent : extentsOf(member, shape))
        size *= extent;
    return size;
}

std::string toCppStruct(const BlockLayout& block, CppScope& scope) {
    const std::string name = scope.claim(block.name);
    StructWriter writer(block, name, "", 0);
    writer.addAll(block.members, block.size);
    std::string text = fmt::format("struct {}{} {{\n{}}};\n{}", block.isStd140 ? "alignas(16) " : "", name, writer.body,
                                   writer.assertions);
    if (writer.needsPacking)
        text = fmt::format("#pragma pack(push, 1)\n{}#pragma pack(pop)\n", text);
    if (block.isStd140)
        text += fmt::format("static_assert(sizeof({}) == {}, \"std140\");\n", name, block.size);
    if (!block.defaults.empty())
        text += fmt::format("inline constexpr {0} {1} = [] {{\n    {0} block{{}};\n{2}    return block;\n}}();\n", name,
                            scope.claim("default" + name), writer.defaults);
    return text;
}

std::string toCppStruct(std::span<const SpecializationConstant> constants, CppScope& scope) {
    const std::string name = scope.claim("Constants");
    CppScope fields;
    fields.claim(name);
    std::string body, entries;
    for (const SpecializationConstant& constant : constants) {
        const CppShape shape = CppShape::of(constant.type);
        const std::string field = fields.claim(constant.name);
        const std::vector<std::string> value = numbersIn(constant.defaultValue);
        // A half's default cannot be written as its bits, so the module's own is left to stand.
        if (constant.type == "float16_t" || value.empty())
            continue;
        body += fmt::format("    {} {} = {}; // {}\n", shape.scalar, field, shape.literal(value[0]), constant.type);
        entries += fmt::format("    {{{}, offsetof({}, {}), {}}},\n", constant.id, name, field, shape.scalarBytes);
    }
    if (body.empty())
        return "";
    return fmt::format("\n// Specialization constants.\nstruct {0} {{\n{1}}};\n"
                       "struct {2} {{\n    std::uint32_t id, offset;\n    std::size_t size;\n}};\n"
                       "inline constexpr {2} {3}[] = {{\n{4}}};\n",
                       name, body, scope.claim("ConstantEntry"), scope.claim("constantEntries"), entries);
}

} // namespace shaderbake
