#include "bake/plain_words.h"

#include "base/strings.h"
#include "glsl/types.h"

#include <array>

namespace shaderbake {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 13> grammarSymbols{{
    {"SEMICOLON", "';'"},
    {"COMMA", "','"},
    {"LEFT_PAREN", "'('"},
    {"RIGHT_PAREN", "')'"},
    {"LEFT_BRACE", "'{'"},
    {"RIGHT_BRACE", "'}'"},
    {"LEFT_BRACKET", "'['"},
    {"RIGHT_BRACKET", "']'"},
    {"EQUAL", "'='"},
    {"COLON", "':'"},
    {"IDENTIFIER", "a name"},
    {"$end", "the end"},
    {"expecting", "expected"},
}};

/// `quoted` unchanged unless it is a scalar, a vector, a matrix or an array of one.
std::string shortType(std::string_view quoted) {
    const std::vector<std::string_view> words = splitWords(quoted);
    auto type = words.size() > 1 || quoted.starts_with(' ') ? glsl::ValueType::parse(words.empty() ? "" : words.back())
                                                            : std::nullopt;
    if (!type)
        return std::string(trim(quoted));
    std::string brackets;
    for (const std::string_view word : words) {
        const auto digitAt = [&](std::size_t at) { return static_cast<std::uint32_t>(word[at] - '0'); };
        if (word.ends_with("-element"))
            brackets.append("[").append(word.substr(0, word.find('-'))).append("]");
        else if (word.ends_with("-component"))
            type->rows = digitAt(0);
        else if (word.size() == 3 && word[1] == 'X')
            *type = {type->scalar, digitAt(2), digitAt(0)};
    }
    return type->name() + brackets;
}

} // namespace

std::string inPlainWords(std::string_view message) {
    const std::vector<std::string_view> pieces = split(message, '\'');
    std::string unquoted;
    for (std::size_t i = 0; i < pieces.size(); ++i)
        unquoted.append(i == 0 ? "" : "'")
            .append(i % 2 == 1 && i + 1 < pieces.size() ? shortType(pieces[i]) : std::string(pieces[i]));

    std::vector<std::string> words;
    for (std::string_view word : splitWords(unquoted)) {
        for (const auto& [symbol, plain] : grammarSymbols)
            word = word == symbol ? plain : word;
        words.emplace_back(word);
    }
    return join(words, " ");
}

} // namespace shaderbake
