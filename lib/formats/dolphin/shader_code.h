#pragma once

#include "glsl/scopes.h"

#include <unordered_set>

namespace shaderbake::dolphin {

inline constexpr std::string_view entryName = "custom_main";

using WordSet = std::unordered_set<std::string_view>;

/// The author's GLSL as written, with every branch of every conditional. Its parts point at each other.
struct ShaderCode {
    explicit ShaderCode(const SourceFile& source);
    ShaderCode(const ShaderCode&) = delete;
    ShaderCode& operator=(const ShaderCode&) = delete;

    const SourceFile& file;
    MappedText text;
    std::vector<glsl::Token> tokens;
    glsl::Names names;
    /// Every identifier; those declared anywhere; those declared at file scope, with the macros.
    WordSet words, declared, globals;

    Span origin(const glsl::Token& token) const { return token.originIn(text); }
    Span origin(const glsl::Symbol& symbol) const { return origin(tokens[symbol.token]); }
    /// The first function of that name with a body, or null.
    const glsl::Function* findFunction(std::string_view name) const;
    bool mentionsPrefix(std::string_view prefix) const;
};

/// The identifiers of some GLSL. They point into it.
WordSet wordsOf(std::string_view glsl);

} // namespace shaderbake::dolphin
