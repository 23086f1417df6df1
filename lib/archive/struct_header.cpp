#include "archive/struct_header.h"

#include "base/strings.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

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

/// Legal and distinct names in one C++ scope.
class CppScope {
public:
    std::string claim(std::string_view wanted) {
        std::string name;
        for (const char c : wanted)
            if (const char next = isWordCharacter(c) ? c : '_'; next != '_' || (!name.empty() && name.back() != '_'))
                name += next;
        if (name.empty() || isDigit(name[0]))
            name.insert(0, "n");
        if (isOneOf(name, reservedInCpp))
            name += '_';
        std::string unique = name;
        for (int number = 2; !taken_.insert(unique).second; ++number)
            unique = fmt::format("{}{}{}", name, name.ends_with('_') ? "" : "_", number);
        return unique;
    }

private:
    std::set<std::string> taken_;
};

struct CppMember {
    const Uniform* uniform;
    std::string_view scalar;
    /// As in "[3][4]". std140's padding inside arrays and matrices is part of the last.
    std::string extents{};
    std::uint32_t size = 0;
};

CppMember memberFor(const Uniform& uniform) {
    constexpr std::array scalars{"float", "std::int32_t", "std::uint32_t", "std::uint32_t", "double"};
    const auto type = glsl::ValueType::parse(uniform.type).value_or(glsl::ValueType{});
    const std::uint32_t scalarSize = type.scalar == glsl::Scalar::Double ? 8 : 4;
    const std::uint32_t stride = type.isMatrix() ? uniform.matrixStride : uniform.arrayStride;
    CppMember member{&uniform, scalars[static_cast<std::size_t>(type.scalar)], "", scalarSize};
    const auto extend = [&](bool applies, std::uint32_t count) {
        if (applies) {
            member.extents += fmt::format("[{}]", count);
            member.size *= count;
        }
    };
    extend(uniform.arraySize > 0, uniform.arraySize);
    extend(type.isMatrix(), type.columns);
    extend(stride > 0 || type.rows > 1, stride > 0 ? stride / scalarSize : type.rows);
    return member;
}

std::string structFor(const BakedProgram& program, std::uint32_t binding, std::string_view name) {
    // An offset is one uniform's in every permutation, though an array's length may vary: take the longest.
    std::map<std::uint32_t, CppMember> members;
    std::uint32_t size = 0;
    for (const BakedStage& stage : program.stages) {
        for (const Resource& resource : stage.reflection.resources)
            if (resource.binding == binding)
                size = resource.size;
        for (const Uniform& uniform : stage.reflection.uniforms) {
            const auto known = members.find(uniform.offset);
            if (uniform.binding == binding &&
                (known == members.end() ||
                 (*known->second.uniform != uniform && known->second.size < memberFor(uniform).size)))
                members[uniform.offset] = memberFor(uniform);
        }
    }
    if (members.empty())
        return "";

    CppScope scope;
    scope.claim(name);
    std::string body, assertions;
    std::uint32_t end = 0;
    const auto padTo = [&](std::uint32_t offset) {
        if (offset > end)
            body += fmt::format("    std::uint8_t {}[{}];\n", scope.claim(fmt::format("padding{}", end)), offset - end);
    };
    for (const auto& [offset, member] : members) {
        padTo(offset);
        const Uniform& uniform = *member.uniform;
        const std::string field = scope.claim(uniform.name);
        body += fmt::format("    {} {}{}; // {}{}\n", member.scalar, field, member.extents, uniform.type,
                            uniform.arraySize > 0 ? fmt::format("[{}]", uniform.arraySize) : "");
        assertions += fmt::format("static_assert(offsetof({}, {}) == {}, \"std140\");\n", name, field, offset);
        end = offset + member.size;
    }
    padTo(size);
    return fmt::format(
        "\n// Binding {0}.\nstruct alignas(16) {1} {{\n{2}}};\n{3}static_assert(sizeof({1}) == {4}, \"std140\");\n",
        binding, name, body, assertions, size);
}

/// "Materials/Water.j3md:Glow@skinned" gives "Materials/Water Glow skinned". Adding a program renames no other.
std::string labelOf(const BakedProgram& program) {
    const std::size_t dot = program.file.find('.', program.file.rfind('/') + 1);
    return std::string(trim(fmt::format("{} {} {}", program.file.substr(0, dot),
                                        program.technique == "Default" ? "" : program.technique, program.signature)));
}

} // namespace

std::string toStructHeader(const Manifest& manifest, std::string_view outerNamespace) {
    std::string text =
        "// Written by shaderbake: edits will be lost.\n"
        "// Each struct is a std140 block, the same in all permutations of its program and on every target.\n"
        "// Matrices are column-major, and a bool is 0 or 1.\n"
        "#pragma once\n\n#include <cstddef>\n#include <cstdint>\n";
    CppScope scope;
    for (const BakedProgram& program : manifest.programs) {
        const std::string structs =
            structFor(program, worldBinding, "World") + structFor(program, materialBinding, "Material");
        // The quotes keep a final backslash from continuing the comment.
        text += fmt::format("\n// From \"{}\".\nnamespace {}::{} {{\n{}\n}}\n", printable(program.file), outerNamespace,
                            scope.claim(labelOf(program)), structs);
    }
    return text;
}

bool isCppNamespace(std::string_view name) {
    const std::size_t end = name.find("::");
    const std::string_view first = name.substr(0, end);
    return isIdentifier(first) && !isOneOf(first, reservedInCpp) &&
           (end == std::string_view::npos || isCppNamespace(name.substr(end + 2)));
}

} // namespace shaderbake
