#pragma once

#include "base/mapped_text.h"

#include <deque>
#include <span>
#include <utility>

namespace shaderbake::glsl {

enum class TokenKind : std::uint8_t { Identifier, Number, Punctuation, String, Comment, Other };

struct Token {
    std::string_view text{};
    /// Where it stood in the tokenized text. Renaming and macro expansion change `text` but keep these.
    std::uint32_t offset = 0;
    std::uint16_t length = 0;
    TokenKind kind = TokenKind::Other;
    bool startsLine : 1 = false;
    bool spaceBefore : 1 = false;
    /// Named a macro during that macro's own expansion, and so never expands.
    bool painted : 1 = false;

    bool is(std::string_view spelling) const { return text == spelling; }
    bool is(char punctuation) const { return text.size() == 1 && text[0] == punctuation; }
    bool isIdentifier() const { return kind == TokenKind::Identifier; }
    bool startsDirective() const { return startsLine && is('#'); }
    /// Takes it out of the code without moving the others.
    void erase() {
        text = {};
        kind = TokenKind::Other;
    }
    Span originIn(const MappedText& source) const { return source.origin(offset, length); }
};

using Tokens = std::span<const Token>;

enum class Comments { Drop, Keep };

/// Never fails: a stray character, or a comment with no end, becomes a token of kind Other.
std::vector<Token> tokenize(std::string_view text, Comments comments = Comments::Drop);

/// The text from the first token to the last, with all between. They must be as tokenize gave them.
std::string_view textOf(Tokens tokens);
/// The tokens on one line, spaced as they were.
std::string spell(Tokens tokens);

/// One past the last token of the line that `start` is on.
std::size_t endOfLine(Tokens tokens, std::size_t start);
/// 1 for a bracket of any kind that opens, -1 for one that closes, and else 0.
int bracketStep(const Token& token);
/// The index of the bracket that closes the one at `open`, or tokens.size().
std::size_t closingBracket(Tokens tokens, std::size_t open);
/// Splits at each `separator` that is outside brackets.
std::vector<Tokens> splitOutsideBrackets(Tokens tokens, std::string_view separator);

/// Owns the spelling of tokens that are in no source text.
class Spellings {
public:
    Spellings() = default;
    Spellings(Spellings&&) = default;
    Spellings& operator=(Spellings&&) = default;

    std::string_view keep(std::string text) { return texts_.emplace_back(std::move(text)); }
    /// Appends the tokens of `text`. A fault in them is laid at `blame`.
    void append(std::vector<Token>& tokens, std::string text, const Token& blame);

private:
    std::deque<std::string> texts_;
};

} // namespace shaderbake::glsl
