#include "glsl/declarator.h"

#include "glsl/words.h"

#include <algorithm>

namespace shaderbake::glsl {
namespace {

/// Takes a bracketed group off the front, and returns it with its brackets.
std::optional<Tokens> takeGroup(Tokens& rest, char opener) {
    const std::size_t close = !rest.empty() && rest[0].is(opener) ? closingBracket(rest, 0) : rest.size();
    if (close == rest.size())
        return std::nullopt;
    const Tokens group = rest.first(close + 1);
    rest = rest.subspan(close + 1);
    return group;
}

Tokens inside(Tokens group) {
    return group.subspan(1, group.size() - 2);
}

std::vector<Tokens> takeDimensions(Tokens& rest) {
    std::vector<Tokens> dimensions;
    while (const auto group = takeGroup(rest, '['))
        dimensions.push_back(inside(*group));
    return dimensions;
}

} // namespace

bool DeclarationSyntax::has(std::string_view qualifier) const {
    return std::ranges::find(qualifiers, qualifier, &Token::text) != qualifiers.end();
}

std::optional<DeclarationSyntax> parseDeclaration(Tokens statement) {
    DeclarationSyntax syntax;
    Tokens rest = statement;
    while (!rest.empty() && (rest[0].is("layout") || rest[0].is("struct") || isQualifier(rest[0].text))) {
        const Token word = rest[0];
        rest = rest.subspan(1);
        if (word.is("struct"))
            syntax.definesStruct = true;
        else if (!word.is("layout"))
            syntax.qualifiers.push_back(word);
        else if (const auto items = takeGroup(rest, '('))
            std::ranges::copy(splitOutsideBrackets(inside(*items), ","), std::back_inserter(syntax.layout));
    }
    if (rest.empty() || !rest[0].isIdentifier() || isControlWord(rest[0].text))
        return std::nullopt;
    syntax.type = rest[0];
    rest = rest.subspan(1);
    syntax.members = takeGroup(rest, '{').value_or(Tokens{});
    const std::vector<Tokens> typeDimensions = takeDimensions(rest);
    if (rest.empty())
        return syntax.members.empty() ? std::nullopt : std::optional(std::move(syntax));

    for (Tokens part : splitOutsideBrackets(rest, ",")) {
        if (part.empty() || !part[0].isIdentifier())
            return std::nullopt;
        Declarator& declarator = syntax.declarators.emplace_back(Declarator{part[0]});
        part = part.subspan(1);
        declarator.dimensions = takeDimensions(part);
        declarator.dimensions.insert(declarator.dimensions.end(), typeDimensions.begin(), typeDimensions.end());
        if (!part.empty() && (!part[0].is('=') || part.size() == 1))
            return std::nullopt;
        declarator.initializer = part.empty() ? part : part.subspan(1);
    }
    return syntax;
}

} // namespace shaderbake::glsl
