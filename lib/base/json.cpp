#include "base/json.h"

#include "base/codes.h"
#include "base/decode.h"
#include "base/strings.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

std::string_view describe(Json::Kind kind) {
    constexpr std::array names{"null", "true or false", "a number", "a string", "an array", "an object"};
    return names[static_cast<std::size_t>(kind)];
}

} // namespace

const Json* Json::find(std::string_view key) const {
    if (kind == Kind::Object)
        for (auto member = items.rbegin(); member != items.rend(); ++member)
            if (member->name == key)
                return &*member;
    return nullptr;
}

MappedText Json::mapped() const {
    MappedText result;
    std::string_view written = span.text().substr(1, span.length - 2), value = text;
    while (true) {
        const std::string_view plain = written.substr(0, written.find('\\'));
        result.append(Span::of(*span.file, plain));
        written.remove_prefix(plain.size());
        value.remove_prefix(plain.size());
        if (written.empty())
            return result;
        // A character beyond the basic plane is written as two escapes.
        const std::size_t bytes = utf8Length(value);
        const std::size_t escape = written[1] != 'u' ? 2 : bytes == 4 ? 12 : 6;
        result.append(value.substr(0, bytes), Span::of(*span.file, written.substr(0, escape)));
        written.remove_prefix(escape);
        value.remove_prefix(bytes);
    }
}

bool Json::expect(Kind wanted, Diagnostics& diagnostics) const {
    if (kind != wanted)
        diagnostics.report(codes::jsonShape, span,
                           fmt::format("{} must be {}, not {}", name.empty() ? "this" : fmt::format("'{}'", name),
                                       describe(wanted), describe(kind)));
    return kind == wanted;
}

const Json* Json::optional(std::string_view key, Kind wanted, Diagnostics& diagnostics) const {
    const Json* member = find(key);
    return member && member->expect(wanted, diagnostics) ? member : nullptr;
}

const Json* Json::required(std::string_view key, Kind wanted, Diagnostics& diagnostics) const {
    if (expect(Kind::Object, diagnostics) && !find(key))
        diagnostics.report(codes::jsonShape, span, fmt::format("this object needs '{}', {}", key, describe(wanted)));
    return optional(key, wanted, diagnostics);
}

void Json::allowOnly(std::string_view keys, Diagnostics& diagnostics) const {
    if (kind != Kind::Object)
        return;
    for (const Json& member : items) {
        if (isOneOf(member.name, keys))
            continue;
        const auto words = splitWords(keys);
        const std::vector<std::string> known(words.begin(), words.end());
        const std::string near = didYouMean(member.name, known);
        diagnostics.report(codes::unknownKey, member.nameSpan, fmt::format("unknown key '{}'", member.name))
            .withHelp(near.empty() ? "the keys here are " + join(known, ", ") : near);
    }
}

} // namespace shaderbake
