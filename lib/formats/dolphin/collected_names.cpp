#include "formats/dolphin/collected_names.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::dolphin {
namespace {

std::string_view leadingWord(std::string_view text) {
    return text.substr(0, static_cast<std::size_t>(std::ranges::find_if_not(text, isWordCharacter) - text.begin()));
}

std::size_t lengthThrough(std::string_view text, std::string_view ending) {
    const std::size_t found = text.find(ending, 1);
    return found == std::string_view::npos ? text.size() : found + ending.size();
}

/// A backslash anywhere in a line continues it.
std::size_t lengthOfDirective(std::string_view text) {
    std::size_t length = 0;
    for (bool continues = true; continues && length < text.size();) {
        const std::string_view line = text.substr(length, text.substr(length).find('\n'));
        continues = line.find('\\') != std::string_view::npos;
        length += line.size() + 1;
    }
    return std::min(length, text.size());
}

std::size_t lengthOfBraces(std::string_view text) {
    std::size_t length = 1;
    for (std::size_t depth = 1; depth > 0 && length < text.size(); ++length)
        depth = text[length] == '{' ? depth + 1 : text[length] == '}' ? depth - 1 : depth;
    return length;
}

/// After "#define" comes one character of any kind, and then only spaces are passed over.
std::string_view macroName(std::string_view directive) {
    const std::size_t start = directive.find_first_not_of(' ', std::string_view("#define ").size());
    return leadingWord(directive.substr(std::min(start, directive.size())));
}

} // namespace

std::vector<Span> collectNames(const SourceFile& file) {
    std::vector<Span> names;
    std::string_view rest = file.text(), lastWord;
    while (!rest.empty()) {
        const char first = rest[0];
        if ((first == '=' || (first == '(' && lastWord != "layout")) && !lastWord.empty())
            names.push_back(Span::of(file, lastWord));
        else if (first == '#' && leadingWord(rest.substr(1)) == "define")
            names.push_back(Span::of(file, macroName(rest)));

        std::size_t length = 1;
        if (isWordCharacter(first) && !isDigit(first))
            length = (lastWord = leadingWord(rest)).size();
        else if (first == '=')
            length = lengthThrough(rest, ";");
        else if (first == '#')
            length = lengthOfDirective(rest);
        else if (first == '{')
            length = lengthOfBraces(rest);
        else if (rest.starts_with("//"))
            length = lengthThrough(rest, "\n");
        else if (rest.starts_with("/*"))
            length = lengthThrough(rest, "*/");
        rest.remove_prefix(length);
    }
    return names;
}

} // namespace shaderbake::dolphin
