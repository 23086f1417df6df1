#pragma once

#include "glsl/macros.h"

#include <optional>

namespace shaderbake::glsl {

/// A directive, or all the code between two directives.
struct Section {
    enum class Kind { Code, If, Ifdef, Ifndef, Elif, Else, Endif, Define, Undef, Other };

    Kind kind = Kind::Code;
    /// For a directive, from its '#' on.
    Tokens tokens{};
    /// For Define, unless it is malformed.
    std::optional<Macro> macro{};
    /// For If to Else: the section that ends this branch.
    std::size_t branchEnd = 0;

    std::string_view keyword() const { return kind != Kind::Code && tokens.size() > 1 ? tokens[1].text : ""; }
    Tokens arguments() const { return tokens.subspan(std::min<std::size_t>(2, tokens.size())); }
    bool opensConditional() const { return kind == Kind::If || kind == Kind::Ifdef || kind == Kind::Ifndef; }
    bool opensBranch() const { return opensConditional() || kind == Kind::Elif || kind == Kind::Else; }
};

/// GLSL tokenized and split at its directives: the work that all permutations share.
/// The text must stay where it is for as long as this lives.
class Script {
public:
    /// Reports conditionals that do not pair up; the script then has no sections.
    Script(const MappedText& text, Diagnostics& diagnostics);
    Script(Script&&) = default;

    const MappedText& text() const { return *text_; }
    Tokens tokens() const { return tokens_; }
    const std::vector<Section>& sections() const { return sections_; }
    Span origin(const Token& token) const { return token.originIn(*text_); }
    Span origin(const Section& section) const { return text_->origin(textOf(section.tokens)); }

private:
    bool pairBranches(Diagnostics& diagnostics);

    const MappedText* text_;
    std::vector<Token> tokens_;
    std::vector<Section> sections_;
};

} // namespace shaderbake::glsl
