// The syntax of one declaration statement.
#pragma once

#include "glsl/token.h"

#include <optional>

namespace shaderbake::glsl {

struct Declarator {
    Token name{};
    /// What is between each pair of brackets, those on the type last.
    std::vector<Tokens> dimensions{};
    Tokens initializer{};
};

struct DeclarationSyntax {
    std::vector<Token> qualifiers{};
    /// The items of every layout(...).
    std::vector<Tokens> layout{};
    /// The name of the struct or block, if there are `members`.
    Token type{};
    /// With their braces.
    Tokens members{};
    bool definesStruct = false;
    std::vector<Declarator> declarators{};

    bool has(std::string_view qualifier) const;
};

/// `statement` is without its semicolon. Nothing if it declares no variable, struct or block.
std::optional<DeclarationSyntax> parseDeclaration(Tokens statement);

} // namespace shaderbake::glsl
