#pragma once

#include "base/diagnostic.h"
#include "glsl/token.h"

#include <unordered_map>

namespace shaderbake::glsl {

struct Macro {
    Token name{};
    bool takesArguments = false;
    std::vector<std::string_view> parameters{};
    std::vector<Token> body{};

    /// A macro from outside the source. It points into both strings.
    static Macro constant(std::string_view name, std::string_view text);
    bool sameDefinitionAs(const Macro& other) const;
};

using MacroTable = std::unordered_map<std::string_view, const Macro*>;

/// Expands macros as C does. Tokens from a macro's body take the position of the call.
class MacroExpander {
public:
    MacroExpander(const MacroTable& macros, const MappedText& source, Spellings& spellings, Diagnostics& diagnostics)
        : macros_(macros), source_(source), spellings_(spellings), diagnostics_(diagnostics) {}

    void expand(Tokens input, std::vector<Token>& output);
    /// The same for the expression of an #if, where `defined` is an operator.
    std::vector<Token> expandCondition(Tokens input);

private:
    /// Text being rescanned. Its macro stays switched off until it is used up.
    struct Frame {
        std::vector<Token> owned;
        Tokens rest;
        const Macro* macro;
    };
    using Frames = std::vector<Frame>;
    using Arguments = std::vector<std::vector<Token>>;

    const Token* peek(Frames& frames);
    Token take(Frames& frames);
    Token resolveDefined(const Token& keyword, Frames& frames);
    bool collectArguments(const Token& call, const Macro& macro, Frames& frames, Arguments& arguments);
    std::vector<Token> substitute(const Token& call, const Macro& macro, const Arguments& arguments);
    void paste(std::vector<Token>& result, Tokens right);
    std::size_t mostTokens() const;
    bool withinLimits(const Token& call, std::size_t added);

    const MacroTable& macros_;
    const MappedText& source_;
    Spellings& spellings_;
    Diagnostics& diagnostics_;
    std::vector<const Macro*> expanding_;
    std::size_t produced_ = 0, depth_ = 0;
    bool inCondition_ = false, exhausted_ = false;
};

} // namespace shaderbake::glsl
