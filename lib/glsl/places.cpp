#include "glsl/places.h"

#include "base/strings.h"

namespace shaderbake::glsl {

Places::Places(std::string_view text) : tokens_(tokenize(text)), names_(resolveNames(tokens_)) {
    std::uint32_t conditionals = 0;
    for (std::size_t start = 0; start < tokens_.size(); start = places_.size()) {
        const std::size_t end = endOfLine(tokens_, start);
        const bool isDirective = tokens_[start].startsDirective();
        places_.resize(end, {conditionals, isDirective});
        const std::string_view keyword = isDirective && start + 1 < end ? tokens_[start + 1].text : "#";
        if (isOneOf(keyword, "if ifdef ifndef"))
            ++conditionals;
        else if (keyword == "endif" && conditionals > 0)
            --conditionals;
    }
}

std::size_t Places::startOfStatement(std::size_t token) const {
    while (token > 0 && !isInDirective(token - 1) && !isOneOf(tokens_[token - 1].text, "; { }"))
        --token;
    return token;
}

std::size_t Places::outsideConditionals(std::size_t token) const {
    if (isConditional(token))
        while (isConditional(token) || !tokens_[token].startsLine)
            --token;
    return token;
}

} // namespace shaderbake::glsl
