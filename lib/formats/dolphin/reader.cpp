#include "formats/dolphin/reader.h"

#include "base/codes.h"
#include "base/strings.h"
#include "formats/dolphin/codes.h"

#include <fmt/format.h>

namespace shaderbake::dolphin {
namespace {

std::vector<std::string> listOf(std::string_view words) {
    const auto each = splitWords(words);
    return {each.begin(), each.end()};
}

bool staysInMod(const Json& path, Diagnostics& diagnostics) {
    const std::string& text = path.text;
    const bool isAbsolute = text.starts_with('/') || text.starts_with('\\') || (text.size() > 1 && text[1] == ':');
    if (isAbsolute || !normalizeAssetPath(text)) {
        diagnostics.report(shaderbake::codes::outsideRoot, path.span, fmt::format("'{}' is outside the mod", text))
            .withHelp("put the file in the mod's folder, and give its path from there");
        return false;
    }
    if (text.find('\\') != std::string::npos)
        diagnostics.report(codes::ignored, path.span, fmt::format("Dolphin finds '{}' only on Windows", text))
            .withHelp("separate folders with '/'");
    return true;
}

} // namespace

const SourceFile* Reader::text(const Json& path) const {
    const SourceFile* file = staysInMod(path, diagnostics) ? assets.load(path.text, path.span, diagnostics) : nullptr;
    if (file && (file->encoding() == Encoding::MarkedUtf8 || file->encoding() == Encoding::Utf16))
        diagnostics
            .report(codes::encoding, Span{file, 0, 0},
                    file->encoding() == Encoding::Utf16
                        ? "this file is UTF-16, which Dolphin cannot read"
                        : "this file starts with a byte-order mark, which Dolphin takes for a syntax error")
            .withHelp("save it as UTF-8 without a byte-order mark (BOM)");
    return file;
}

std::optional<std::string> Reader::bytes(const Json& path) const {
    return staysInMod(path, diagnostics) ? assets.loadBytes(path.text, path.span, diagnostics) : std::nullopt;
}

std::optional<Json> Reader::object(const Json& path) const {
    const SourceFile* file = text(path);
    auto json = file ? parseJson(*file, diagnostics) : std::nullopt;
    return json && json->expect(Json::Kind::Object, diagnostics) ? std::move(json) : std::nullopt;
}

void Reader::requireFile(const Json& path) const {
    // Some of Dolphin's own mods borrow their neighbours' files.
    if (!normalizeAssetPath(path.text))
        diagnostics.report(codes::ignored, path.span,
                           fmt::format("'{}' is outside the mod, so it is not looked for", path.text));
    else if (staysInMod(path, diagnostics) && !assets.exists(path.text))
        assets.loadBytes(path.text, path.span, diagnostics);
}

std::vector<const Json*> Reader::objectsOf(const Json* array) const {
    std::vector<const Json*> objects;
    if (array)
        for (const Json& element : array->items)
            if (element.expect(Json::Kind::Object, diagnostics))
                objects.push_back(&element);
    return objects;
}

void Reader::reportMisspeltKeys(const Json& object, std::string_view keys) const {
    std::vector<std::string> absent = listOf(keys);
    std::erase_if(absent, [&](const std::string& key) { return object.find(key) != nullptr; });
    for (const Json& member : object.items)
        if (std::string near = isOneOf(member.name, keys) ? "" : didYouMean(member.name, absent); !near.empty())
            diagnostics
                .report(codes::ignored, member.nameSpan, fmt::format("Dolphin ignores the key '{}'", member.name))
                .withHelp(std::move(near));
}

std::string Reader::choice(const Json& object, std::string_view key, std::string_view words, bool anyCase) const {
    const Json* value = object.required(key, Json::Kind::String, diagnostics);
    if (!value)
        return {};
    std::string word = anyCase ? toLower(value->text) : value->text;
    if (isIdentifier("_" + word) && isOneOf(word, words))
        return word;
    diagnostics.report(codes::badValue, value->span, fmt::format("'{}' cannot be '{}' here", key, value->text))
        .withHelp(adviseAmong(word, words));
    return {};
}

std::string adviseAmong(std::string_view given, std::string_view words) {
    const std::vector<std::string> known = listOf(words);
    const std::string near = didYouMean(given, known);
    return near.empty() ? "Dolphin knows " + join(known, ", ") : near;
}

} // namespace shaderbake::dolphin
