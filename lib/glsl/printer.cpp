#include "glsl/printer.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::glsl {
namespace {

std::string printDirectives(const Output& output) {
    std::string text;
    for (const auto& directive : output.directives)
        text.append(directive.first).append("\n");
    return text;
}

/// Macros and rewrites put tokens side by side that would read as one.
bool wouldFuse(char left, char right) {
    constexpr std::string_view operators = "+-*/%<>=!&|^";
    return (isWordCharacter(left) && isWordCharacter(right)) ||
           (operators.find(left) != std::string_view::npos && operators.find(right) != std::string_view::npos);
}

} // namespace

std::string printForCompiler(const Output& output) {
    std::string text = printDirectives(output);
    for (const Token& token : output.tokens)
        text.append(token.text).push_back('\n');
    return text;
}

std::ptrdiff_t tokenOnLine(const Output& output, std::size_t line) {
    return static_cast<std::ptrdiff_t>(line) - 1 - std::ssize(output.directives);
}

std::string printForPeople(const Output& output) {
    constexpr int deepestIndent = 16;
    std::string text = printDirectives(output) + "\n";
    const Tokens tokens = output.tokens;
    int braces = 0, parentheses = 0;
    bool inFunction = false;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const Token& token = tokens[i];
        const std::string_view next = i + 1 < tokens.size() ? tokens[i + 1].text : "";
        if (braces == 0 && token.is('{') && i > 0 && tokens[i - 1].is(')')) {
            inFunction = true;
            if (const std::size_t lineStart = text.rfind('\n'); text[lineStart - 1] != '\n')
                text.insert(lineStart, "\n");
        }
        braces -= token.is('}') ? 1 : 0;
        parentheses += token.is('(') ? 1 : token.is(')') ? -1 : 0;
        if (text.back() == '\n')
            text.append(4 * static_cast<std::size_t>(std::clamp(braces, 0, deepestIndent)), ' ');
        else if ((token.spaceBefore && text.back() != '(') || token.is('{') || text.back() == '}' ||
                 wouldFuse(text.back(), token.text[0]))
            text += token.is(';') ? "" : " ";
        text += token.text;
        braces += token.is('{') ? 1 : 0;

        const bool endsFunction = token.is('}') && braces == 0 && std::exchange(inFunction, false);
        const bool endsBlock = token.is('}') && inFunction && !isOneOf(next, "else ; ,");
        if (token.is('{') || (token.is(';') && parentheses == 0) || endsBlock || endsFunction)
            text += endsFunction && !next.empty() ? "\n\n" : "\n";
    }
    return text;
}

} // namespace shaderbake::glsl
