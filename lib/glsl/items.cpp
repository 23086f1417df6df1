#include "glsl/items.h"

#include <algorithm>

namespace shaderbake::glsl {
namespace {

/// One past the end of the declaration or function that starts at `start`.
std::size_t endOfItem(Tokens code, std::size_t start) {
    for (std::size_t i = start; i < code.size(); ++i) {
        if (code[i].is(';'))
            return i + 1;
        if (code[i].is('{')) {
            const bool isFunction = i > start && code[i - 1].is(')');
            i = closingBracket(code, i);
            if (isFunction)
                return std::min(i + 1, code.size());
        }
    }
    return code.size();
}

} // namespace

std::vector<Tokens> splitItems(Tokens code) {
    std::vector<Tokens> items;
    for (std::size_t start = 0; start < code.size(); start += items.back().size())
        items.push_back(code.subspan(start, endOfItem(code, start) - start));
    return items;
}

std::string_view functionNameOf(Tokens item) {
    const auto open = item.back().is('}') ? std::ranges::find(item, "(", &Token::text) : item.end();
    return open != item.end() && open - item.begin() >= 2 ? open[-1].text : "";
}

std::optional<DeclarationSyntax> parseItem(Tokens item) {
    return item.back().is(';') ? parseDeclaration(item.first(item.size() - 1)) : std::nullopt;
}

std::vector<DeclarationSyntax> membersOf(Tokens braced) {
    std::vector<DeclarationSyntax> members;
    if (braced.empty())
        return members;
    for (const Tokens statement : splitOutsideBrackets(braced.subspan(1, braced.size() - 2), ";"))
        if (auto member = parseDeclaration(statement))
            members.push_back(std::move(*member));
    return members;
}

bool isDeclaredReadOnly(const DeclarationSyntax& syntax) {
    const auto isReadOnly = [](const DeclarationSyntax& part) { return part.has("readonly"); };
    return isReadOnly(syntax) || (syntax.has("buffer") && std::ranges::all_of(membersOf(syntax.members), isReadOnly));
}

} // namespace shaderbake::glsl
