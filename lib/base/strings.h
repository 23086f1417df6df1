// Text helpers. All are ASCII-only and ignore the locale, so that output does not depend on it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace shaderbake {

constexpr bool isBlank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}
constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool isWordCharacter(char c) {
    return isDigit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
bool isIdentifier(std::string_view text);

/// Whether `word` is one of the space-separated `words`.
bool isOneOf(std::string_view word, std::string_view words);

/// In `pattern`, * stands for any text and ? for any one byte.
bool matchesPattern(std::string_view text, std::string_view pattern);

/// In any letter case. `extensions` are in lower case, with their dots, and separated by spaces.
bool hasExtension(std::string_view path, std::string_view extensions);

std::string_view trim(std::string_view text);
std::string toUpper(std::string_view text);
std::string toLower(std::string_view text);

/// Keeps empty parts. The parts point into `text`.
std::vector<std::string_view> split(std::string_view text, char separator);
/// Splits at runs of blanks.
std::vector<std::string_view> splitWords(std::string_view text);
std::string join(std::span<const std::string> parts, std::string_view separator);

/// The whole text must be the number.
std::optional<std::int64_t> parseInteger(std::string_view text);
/// Finite numbers only. Takes a leading plus and the suffixes f and d.
std::optional<double> parseReal(std::string_view text);

/// "1 stage", "1,024 stages".
std::string countOf(std::uint64_t count, std::string_view noun);

/// Shows control characters as '?', so that users' text cannot drive a terminal or break a line.
std::string printable(std::string_view text);
/// One word of a POSIX shell command, quoted if it has to be.
std::string shellWord(std::string_view text);

/// "did you mean 'x'?" for the candidate nearest to `name`, or nothing if none is near.
std::string didYouMean(std::string_view name, std::span<const std::string> candidates);

/// The `name` of each element.
template <typename Range>
std::vector<std::string> namesOf(const Range& range) {
    std::vector<std::string> names;
    names.reserve(std::size(range));
    for (const auto& element : range)
        names.emplace_back(element.name);
    return names;
}

/// The first element with that `name`, or null.
template <typename Range>
auto findNamed(Range& range, std::string_view name) -> decltype(&*std::begin(range)) {
    for (auto& element : range)
        if (element.name == name)
            return &element;
    return nullptr;
}

} // namespace shaderbake
