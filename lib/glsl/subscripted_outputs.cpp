#include "glsl/subscripted_outputs.h"

#include "glsl/modernize.h"
#include "glsl/scopes.h"
#include "glsl/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::glsl {
namespace {

bool hasVariableSubscript(Tokens code, const Names& names, std::size_t name) {
    if (name + 1 == code.size() || !code[name + 1].is('['))
        return false;
    for (std::size_t at = name + 2, close = closingBracket(code, name + 1); at < close; ++at) {
        const Symbol* symbol = names.symbolAt(at);
        if (symbol ? !isDeclaredWith(code, *symbol, "const")
                   : code[at].text.starts_with("gl_") && !code[at].text.starts_with("gl_Max"))
            return true;
    }
    return false;
}

std::string redirectOutput(std::vector<Token>& code, Unit& unit, const Declaration& output) {
    const std::string_view name = output.name.text;
    const auto isSubscripted = [&](const Token& first, const Token& next) { return first.is(name) && next.is('['); };
    if (std::ranges::adjacent_find(code, isSubscripted) == code.end())
        return {};
    const Names names = resolveNames(code);
    std::vector<std::size_t> uses;
    for (std::size_t at = 1; at < code.size(); ++at)
        if (const Symbol* symbol = names.symbolAt(at); symbol && symbol->name == name && symbol->isInterface &&
                                                       symbol->token != at && !code[at - 1].is("invariant"))
            uses.push_back(at);
    if (std::ranges::none_of(uses, [&](std::size_t at) { return hasVariableSubscript(code, names, at); }))
        return {};

    const std::string_view copy = unusedName(unit, fmt::format("{}Copy", name));
    for (const std::size_t at : uses)
        code[at].text = copy;
    const auto precision = std::ranges::find_if(output.qualifiers, isPrecision, &Token::text);
    std::vector<Token> declaration;
    unit.spellings.append(declaration,
                          fmt::format("{} {} {}{};", precision == output.qualifiers.end() ? "" : precision->text,
                                      output.type.text, copy, output.dimensions),
                          output.name);
    const auto declared = code.begin() + static_cast<std::ptrdiff_t>(names.symbolAt(uses[0])->token);
    const auto semicolon = std::ranges::find(declared, code.end(), ";", &Token::text);
    code.insert(semicolon + 1, declaration.begin(), declaration.end());

    const std::uint32_t elements = unit.io.variables[output.firstVariable].type.arraySize();
    std::string statements = elements == 0 ? fmt::format("{} = {}; ", name, copy) : "";
    for (std::uint32_t i = 0; i < elements; ++i)
        statements += fmt::format("{0}[{2}] = {1}[{2}]; ", name, copy, i);
    return statements;
}

} // namespace

std::string redirectSubscriptedOutputs(std::vector<Token>& code, Unit& unit) {
    std::string statements;
    for (const Declaration& declaration : unit.declarations)
        if (unit.io.variables[declaration.firstVariable].kind == Variable::Kind::Output)
            statements += redirectOutput(code, unit, declaration);
    return statements;
}

} // namespace shaderbake::glsl
