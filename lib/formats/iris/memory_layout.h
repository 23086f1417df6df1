// How many bytes a storage block, or a compute stage's shared variables, take.
#pragma once

#include "glsl/constant.h"
#include "glsl/items.h"

#include <map>

namespace shaderbake::iris {

/// What it cannot work out counts as nothing, so each size is the least that is certain.
class MemoryLayout {
public:
    enum class Packing { Std430, Std140, Tight };

    /// Learns the structs, constants and array lengths that later sizes depend on.
    void remember(const glsl::DeclarationSyntax& syntax);
    /// To the end of the last member. `braced` is with its braces.
    std::uint64_t bytesOfBlock(glsl::Tokens braced, Packing packing) const;
    std::uint64_t bytesOf(const glsl::DeclarationSyntax& syntax, Packing packing) const;

private:
    struct Extent {
        std::uint64_t size = 0, alignment = 1;
    };
    std::optional<glsl::Constant> valueOf(glsl::Tokens expression) const;
    Extent extentOfType(const glsl::DeclarationSyntax& syntax, Packing packing) const;
    void append(Extent& whole, const glsl::DeclarationSyntax& syntax, Packing packing) const;
    Extent extentOfMembers(glsl::Tokens braced, Packing packing) const;

    std::map<std::pair<std::string_view, Packing>, Extent> structs_;
    std::map<std::string_view, glsl::Constant> constants_;
    std::map<std::string_view, std::string> lengths_;
};

} // namespace shaderbake::iris
