// Preprocessed code as a list of declarations and functions.
#pragma once

#include "glsl/declarator.h"

namespace shaderbake::glsl {

/// Each with its semicolon or closing brace. None is empty.
std::vector<Tokens> splitItems(Tokens code);

/// Empty unless the item is a function with a body.
std::string_view functionNameOf(Tokens item);

/// Nothing unless the item declares a variable, struct or block.
std::optional<DeclarationSyntax> parseItem(Tokens item);

/// The members of a struct or block, given with their braces.
std::vector<DeclarationSyntax> membersOf(Tokens braced);

/// Whether it, or each of its members, is `readonly`.
bool isDeclaredReadOnly(const DeclarationSyntax& syntax);

} // namespace shaderbake::glsl
