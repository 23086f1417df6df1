#pragma once

#include "glsl/scopes.h"

namespace shaderbake::glsl {

/// Source that has not been preprocessed, with what an edit must know about each token: its meaning,
/// and where it stands among the directives. The text must outlive it.
class Places {
public:
    explicit Places(std::string_view text);

    Tokens tokens() const { return tokens_; }
    const Names& names() const { return names_; }

    bool isInDirective(std::size_t token) const { return places_[token].inDirective; }
    /// Between an #if line and the end of its #endif.
    bool isConditional(std::size_t token) const { return places_[token].conditionals > 0; }
    /// The first token of the declaration or statement, going back no further than a directive.
    std::size_t startOfStatement(std::size_t token) const;
    /// The '#' of the outermost #if around the token, or else the token.
    std::size_t outsideConditionals(std::size_t token) const;

private:
    struct Place {
        std::uint32_t conditionals;
        bool inDirective;
    };
    std::vector<Token> tokens_;
    Names names_;
    std::vector<Place> places_;
};

} // namespace shaderbake::glsl
