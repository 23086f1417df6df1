#include "formats/iris/property_file.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::iris {
namespace {

bool isPreprocessorLine(std::string_view line) {
    const std::string_view keyword(line.begin() + 1, std::find_if_not(line.begin() + 1, line.end(), isWordCharacter));
    return line[0] == '#' && isOneOf(keyword, "if ifdef ifndef elif else endif define undef");
}

} // namespace

std::string Property::value() const {
    return join(std::vector<std::string>(words.begin(), words.end()), " ");
}

std::vector<Property> readProperties(const SourceFile* file) {
    std::vector<Property> properties;
    // Whether the line goes on with the value at `open`.
    bool continued = false;
    std::size_t open = 0;
    for (const std::string_view whole : file ? split(file->text(), '\n') : std::vector<std::string_view>()) {
        std::string_view line = trim(whole);
        // Iris drops comments first, so a value carries on past them.
        if (line.empty() || line[0] == '#' || (line[0] == '!' && !continued)) {
            if (!line.empty() && isPreprocessorLine(line))
                properties.push_back({.where = Span::of(*file, line)});
            continued = continued && !line.empty();
            continue;
        }
        const Span where = Span::of(*file, line);
        const bool continues = line.ends_with('\\');
        line.remove_suffix(continues ? 1 : 0);
        if (!continued) {
            const std::string_view key = line.substr(0, line.find_first_of("=: \t"));
            if (key.empty())
                continue;
            line = trim(line.substr(key.size()));
            line.remove_prefix(line.starts_with('=') || line.starts_with(':') ? 1 : 0);
            open = properties.size();
            properties.push_back({.key = key, .where = where});
        }
        std::ranges::copy(splitWords(line), std::back_inserter(properties[open].words));
        continued = continues;
    }
    return properties;
}

const Property* findProperty(const std::vector<Property>& properties, std::string_view key) {
    const auto found = std::ranges::find(properties.rbegin(), properties.rend(), key, &Property::key);
    return found == properties.rend() ? nullptr : &*found;
}

} // namespace shaderbake::iris
