#pragma once

#include "glsl/macros.h"

#include <optional>

namespace shaderbake::glsl {

/// From the most lenient.
enum class PreprocessorRules {
    /// As the C preprocessors that engines embed: a fault is a warning, and the text goes on.
    C,
    /// A macro redefined differently, a float in #if and an unknown directive are faults, and faults are errors.
    Glsl,
    /// Also words after the end of a directive, and defining a GL_ macro, which we could bake but drivers refuse.
    Driver,
    /// Also an undefined name in an #if.
    EsDriver,
};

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
    /// Reports conditionals that do not pair up; unless the rules are C's, the script then has no sections.
    Script(const MappedText& text, Diagnostics& diagnostics, PreprocessorRules rules = PreprocessorRules::Glsl);
    Script(Script&&) = default;

    const MappedText& text() const { return *text_; }
    Tokens tokens() const { return tokens_; }
    const std::vector<Section>& sections() const { return sections_; }
    Span origin(const Token& token) const { return token.originIn(*text_); }
    Span origin(const Section& section) const { return text_->origin(textOf(section.tokens)); }

private:
    void mendBranches(Diagnostics& diagnostics);
    bool pairBranches(Diagnostics& diagnostics);

    const MappedText* text_;
    std::vector<Token> tokens_;
    std::vector<Section> sections_;
};

} // namespace shaderbake::glsl
