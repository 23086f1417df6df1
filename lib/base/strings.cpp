#include "base/strings.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace shaderbake {
namespace {

/// Edits between two words, a swap of neighbours counting as one.
std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older(b.size() + 1), previous(b.size() + 1), row(b.size() + 1);
    for (std::size_t j = 0; j <= b.size(); ++j)
        row[j] = j;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older.swap(previous);
        previous.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
    }
    return row.back();
}

template <typename Number>
std::optional<Number> parseWhole(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.remove_prefix(1);
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size())
        return std::nullopt;
    return value;
}

std::string shiftLetters(std::string_view text, char from, char to) {
    std::string result(text);
    for (char& c : result)
        if (c >= from && c < from + 26)
            c = static_cast<char>(c - from + to);
    return result;
}

} // namespace

bool isIdentifier(std::string_view text) {
    return !text.empty() && !isDigit(text[0]) && std::ranges::all_of(text, isWordCharacter);
}

bool isOneOf(std::string_view word, std::string_view words) {
    if (word.empty())
        return false;
    for (auto at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
        const std::size_t end = at + word.size();
        if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' '))
            return word.find(' ') == std::string_view::npos;
    }
    return false;
}

bool matchesPattern(std::string_view text, std::string_view pattern) {
    std::size_t at = 0, next = 0, afterStar = 0, starEnd = 0;
    while (at < text.size()) {
        if (next < pattern.size() && pattern[next] == '*') {
            afterStar = ++next;
            starEnd = at;
        } else if (next < pattern.size() && (pattern[next] == '?' || pattern[next] == text[at])) {
            ++next;
            ++at;
        } else if (afterStar > 0) {
            next = afterStar;
            at = ++starEnd;
        } else {
            return false;
        }
    }
    return pattern.find_first_not_of('*', next) == std::string_view::npos;
}

bool hasExtension(std::string_view path, std::string_view extensions) {
    const std::size_t dot = path.rfind('.');
    return dot != std::string_view::npos && isOneOf(toLower(path.substr(dot)), extensions);
}

std::string_view trim(std::string_view text) {
    while (!text.empty() && isBlank(text.front()))
        text.remove_prefix(1);
    while (!text.empty() && isBlank(text.back()))
        text.remove_suffix(1);
    return text;
}

std::string toUpper(std::string_view text) {
    return shiftLetters(text, 'a', 'A');
}

std::string toLower(std::string_view text) {
    return shiftLetters(text, 'A', 'a');
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::vector<std::string_view> splitWords(std::string_view text) {
    std::vector<std::string_view> words;
    for (text = trim(text); !text.empty(); text = trim(text)) {
        words.emplace_back(text.begin(), std::ranges::find_if(text, isBlank));
        text.remove_prefix(words.back().size());
    }
    return words;
}

std::string join(std::span<const std::string> parts, std::string_view separator) {
    std::string result;
    for (const std::string& part : parts)
        result.append(&part == parts.data() ? "" : separator).append(part);
    return result;
}

std::optional<std::int64_t> parseInteger(std::string_view text) {
    return parseWhole<std::int64_t>(text);
}

std::optional<double> parseReal(std::string_view text) {
    if (!text.empty() && std::string_view("fFdD").find(text.back()) != std::string_view::npos)
        text.remove_suffix(1);
    const auto value = parseWhole<double>(text);
    return value && std::isfinite(*value) ? value : std::nullopt;
}

std::string countOf(std::uint64_t count, std::string_view noun) {
    std::string text = std::to_string(count);
    for (std::size_t at = text.size(); at > 3; at -= 3)
        text.insert(at - 3, 1, ',');
    return text.append(" ").append(noun).append(count == 1 ? "" : noun.ends_with("ch") ? "es" : "s");
}

std::string printable(std::string_view text) {
    std::string result(text);
    for (char& c : result)
        if (static_cast<unsigned char>(c) < ' ' || c == '\x7f')
            c = c == '\t' ? ' ' : '?';
    return result;
}

std::string shellWord(std::string_view text) {
    const auto isPlain = [](char c) {
        return isWordCharacter(c) || std::string_view("-+=.,/:@").find(c) != std::string_view::npos;
    };
    if (!text.empty() && std::ranges::all_of(text, isPlain))
        return std::string(text);
    std::string quoted = "'";
    for (const char c : text)
        quoted += c == '\'' ? std::string_view("'\\''") : std::string_view(&c, 1);
    return quoted + "'";
}

std::string didYouMean(std::string_view name, std::span<const std::string> candidates) {
    constexpr std::size_t longestCompared = 300;
    if (name.size() > longestCompared)
        return {};
    const std::string wanted = toLower(name);
    const std::string* best = nullptr;
    std::size_t tooFar = std::min<std::size_t>((name.size() + 1) / 3, 4) + 1;
    for (const std::string& candidate : candidates) {
        if (candidate == name || candidate.size() >= name.size() + tooFar || name.size() >= candidate.size() + tooFar)
            continue;
        if (const std::size_t distance = editDistance(wanted, toLower(candidate)); distance < tooFar) {
            tooFar = distance;
            best = &candidate;
        }
    }
    return best ? "did you mean '" + *best + "'?" : std::string{};
}

} // namespace shaderbake
