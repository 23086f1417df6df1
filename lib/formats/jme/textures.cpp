#include "formats/jme/textures.h"

#include "base/strings.h"
#include "formats/jme/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

std::vector<std::string_view> splitQuoted(std::string_view text) {
    std::vector<std::string_view> words;
    for (text = trim(text); !text.empty(); text = trim(text)) {
        const std::size_t close = text[0] == '"' || text[0] == '\'' ? text.find(text[0], 1) : std::string_view::npos;
        const bool isQuoted = close != std::string_view::npos;
        words.push_back(isQuoted ? text.substr(1, close - 1)
                                 : std::string_view(text.begin(), std::ranges::find_if(text, isBlank)));
        text.remove_prefix(isQuoted ? close + 1 : words.back().size());
    }
    return words;
}

bool isTextureOption(std::string_view word) {
    return word == "Flip" || word == "Repeat" || word.starts_with("Min") || word.starts_with("Mag") ||
           word.starts_with("Wrap");
}

void checkTextureOption(std::string_view word, const BlockFile& file) {
    if (!isTextureOption(word)) {
        file.report(codes::ignored, word, fmt::format("unknown texture option '{}'", word))
            .withHelp("put a path with spaces in quotes");
    } else if (word.starts_with("Min")) {
        file.expectOneOf(word.substr(3), "Min filter",
                         "NearestNoMipMaps BilinearNoMipMaps NearestNearestMipMap BilinearNearestMipMap "
                         "NearestLinearMipMap Trilinear");
    } else if (word.starts_with("Mag")) {
        file.expectOneOf(word.substr(3), "Mag filter", "Nearest Bilinear");
    } else if (word.starts_with("Wrap")) {
        if (word.ends_with("_S") || word.ends_with("_T") || word.ends_with("_R"))
            word.remove_suffix(2);
        file.expectOneOf(
            word.substr(4), "Wrap mode",
            "Repeat MirroredRepeat Clamp MirrorClamp BorderClamp MirrorBorderClamp EdgeClamp MirrorEdgeClamp");
    }
}

} // namespace

std::string parseTexture(std::string_view text, const BlockFile& file) {
    const std::vector<std::string_view> words = splitQuoted(text);
    std::string_view path = words.back();
    // The old form: Flip and Repeat, then a path that may have spaces and no quotes.
    const auto first =
        std::ranges::find_if(words, [](std::string_view word) { return word != "Flip" && word != "Repeat"; });
    if (first != words.begin() && first != words.end() && !isTextureOption(*first) && path.end() == text.end())
        path = {first->begin(), text.end()};
    else
        for (const std::string_view option : std::span(words).first(words.size() - 1))
            checkTextureOption(option, file);

    const Assets& assets = file.context().assets;
    if (assets.exists(path))
        return std::string(path);
    if (const auto actual = assets.findIgnoringCase(path))
        file.report(codes::textureCase, path,
                    fmt::format("texture '{}' differs in letter case from the file's name", path))
            .withHelp(fmt::format("did you mean '{}'? Case matters on Linux and inside jars", *actual));
    else
        file.report(codes::missingTexture, path, fmt::format("cannot find texture '{}'", path))
            .withHelp(assets.suggestFor(path));
    return std::string(path);
}

} // namespace shaderbake::jme
