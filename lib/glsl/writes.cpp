#include "glsl/writes.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::glsl {
namespace {

bool writesArgument(Tokens code, const Names& names, std::string_view callee, std::size_t position) {
    if (isOneOf(callee, "modf frexp"))
        return position == 1;
    return std::ranges::any_of(names.functions, [&](const Function& function) {
        const std::size_t open = function.nameToken + 1;
        if (function.name != callee || function.open < open + 2)
            return false;
        const std::vector<Tokens> parameters =
            splitOutsideBrackets(code.subspan(open + 1, function.open - open - 2), ",");
        return position < parameters.size() && std::ranges::any_of(parameters[position], [](const Token& word) {
                   return isOneOf(word.text, "out inout");
               });
    });
}

} // namespace

bool mayBeWrittenAt(Tokens code, const Names& names, std::size_t index) {
    if (isAssignedAt(code, index))
        return true;
    if (index == 0 || !isOneOf(code[index - 1].text, "( ,"))
        return false;
    std::size_t position = 0, open = index - 1;
    for (int depth = 0; open > 0 && !code[open].is(';') && (depth += bracketStep(code[open])) <= 0; --open)
        position += depth == 0 && code[open].is(',') ? 1U : 0U;
    if (open == 0 || !code[open].is('('))
        return false;
    if (code[open - 1].isIdentifier())
        return writesArgument(code, names, code[open - 1].text, position);
    // As in (gl_Position).xy = p.
    const std::size_t close = closingBracket(code, open);
    return close < code.size() && isAssignedAt(code, close);
}

} // namespace shaderbake::glsl
