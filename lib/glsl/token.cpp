#include "glsl/token.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::glsl {
namespace {

struct Lexeme {
    TokenKind kind;
    std::size_t length;
};

Lexeme lexComment(std::string_view rest) {
    if (rest[1] == '*') {
        const std::size_t end = rest.find("*/", 2);
        return end == std::string_view::npos ? Lexeme{TokenKind::Other, rest.size()}
                                             : Lexeme{TokenKind::Comment, end + 2};
    }
    std::size_t end = rest.find('\n');
    while (end != std::string_view::npos && rest[end - 1] == '\\')
        end = rest.find('\n', end + 1);
    return {TokenKind::Comment, std::min(end, rest.size())};
}

Lexeme lexNumber(std::string_view rest) {
    const bool hex = rest.starts_with("0x") || rest.starts_with("0X");
    std::size_t end = 1;
    while (end < rest.size() && (isWordCharacter(rest[end]) || rest[end] == '.' ||
                                 (!hex && (rest[end] == '+' || rest[end] == '-') && (rest[end - 1] | 0x20) == 'e')))
        ++end;
    return {TokenKind::Number, end};
}

Lexeme lexOne(std::string_view rest) {
    const char c = rest[0], next = rest.size() > 1 ? rest[1] : '\0';
    const auto run = [&](auto belongs) {
        return static_cast<std::size_t>(std::ranges::find_if_not(rest, belongs) - rest.begin());
    };
    if (isDigit(c) || (c == '.' && isDigit(next)))
        return lexNumber(rest);
    if (isWordCharacter(c))
        return {TokenKind::Identifier, run(isWordCharacter)};
    if (c == '/' && (next == '/' || next == '*'))
        return lexComment(rest);
    if (c == '"') {
        std::size_t end = 0;
        while ((end = rest.find_first_of("\"\\\n", end + 1)) != std::string_view::npos && rest[end] == '\\')
            end += rest.substr(end).starts_with("\\\n") ? 0U : 1U;
        if (end != std::string_view::npos && rest[end] == '"')
            return {TokenKind::String, end + 1};
    }
    if (rest.starts_with("<<=") || rest.starts_with(">>="))
        return {TokenKind::Punctuation, 3};
    const auto among = [&](std::string_view characters) { return characters.find(c) != std::string_view::npos; };
    if ((next == c && among("+-<>&|^#")) || (next == '=' && among("+-*/%<>=!&|^")))
        return {TokenKind::Punctuation, 2};
    if (among("()[]{}.,;:?+-*/%<>=!&|^~#"))
        return {TokenKind::Punctuation, 1};
    return {TokenKind::Other, std::max<std::size_t>(1, run([](char byte) { return (byte & 0x80) != 0; }))};
}

} // namespace

std::vector<Token> tokenize(std::string_view text, Comments comments) {
    constexpr std::string_view noBreakSpace = "\xC2\xA0"; // What code pasted from a web page is indented with.
    std::vector<Token> tokens;
    tokens.reserve(text.size() / 6);
    bool startsLine = true, spaceBefore = false;
    for (std::size_t at = 0; at < text.size();) {
        const std::string_view rest = text.substr(at);
        if (isBlank(rest[0]) || rest.starts_with("\\\n") || rest.starts_with(noBreakSpace)) {
            startsLine = startsLine || rest[0] == '\n';
            spaceBefore = spaceBefore || rest[0] != '\\';
            at += isBlank(rest[0]) ? 1U : 2U;
            continue;
        }
        const auto [kind, length] = lexOne(rest);
        if (kind != TokenKind::Comment || comments == Comments::Keep)
            tokens.push_back({rest.substr(0, length), static_cast<std::uint32_t>(at),
                              static_cast<std::uint16_t>(std::min<std::size_t>(length, UINT16_MAX)), kind,
                              startsLine && kind != TokenKind::Comment, spaceBefore});
        startsLine = startsLine && kind == TokenKind::Comment;
        spaceBefore = kind == TokenKind::Comment;
        at += length;
    }
    return tokens;
}

std::string_view textOf(Tokens tokens) {
    return tokens.empty() ? std::string_view{}
                          : std::string_view(tokens.front().text.begin(), tokens.back().text.end());
}

std::string spell(Tokens tokens) {
    std::string text;
    for (const Token& token : tokens)
        text.append(token.spaceBefore && !text.empty() ? " " : "").append(token.text);
    return text;
}

std::size_t endOfLine(Tokens tokens, std::size_t start) {
    std::size_t end = start + 1;
    while (end < tokens.size() && !tokens[end].startsLine)
        ++end;
    return end;
}

int bracketStep(const Token& token) {
    if (token.is('(') || token.is('[') || token.is('{'))
        return 1;
    return token.is(')') || token.is(']') || token.is('}') ? -1 : 0;
}

std::size_t closingBracket(Tokens tokens, std::size_t open) {
    int depth = 0;
    for (std::size_t i = open; i < tokens.size(); ++i)
        if ((depth += bracketStep(tokens[i])) <= 0)
            return i;
    return tokens.size();
}

std::vector<Tokens> splitOutsideBrackets(Tokens tokens, std::string_view separator) {
    std::vector<Tokens> parts;
    std::size_t start = 0;
    int depth = 0;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        depth += bracketStep(tokens[i]);
        if (depth == 0 && tokens[i].is(separator)) {
            parts.push_back(tokens.subspan(start, i - start));
            start = i + 1;
        }
    }
    parts.push_back(tokens.subspan(start));
    return parts;
}

void Spellings::append(std::vector<Token>& tokens, std::string text, const Token& blame) {
    for (Token token : tokenize(keep(std::move(text)))) {
        token.offset = blame.offset;
        token.length = blame.length;
        token.startsLine = false;
        tokens.push_back(token);
    }
}

} // namespace shaderbake::glsl
