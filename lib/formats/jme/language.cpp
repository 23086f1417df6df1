#include "formats/jme/language.h"

#include "base/strings.h"

namespace shaderbake::jme {

std::optional<int> parseLanguage(std::string_view word, const BlockFile& file) {
    if (!file.expectOneOf(word, "language",
                          "GLSL100 GLSL110 GLSL120 GLSL130 GLSL140 GLSL150 GLSL300 GLSL310 GLSL320 GLSL330 "
                          "GLSL400 GLSL410 GLSL420 GLSL430 GLSL440 GLSL450 GLSL460"))
        return std::nullopt;
    if (word == "GLSL460")
        file.engineRefuses(word, "knows no language above GLSL450");
    return static_cast<int>(parseInteger(word.substr(4)).value());
}

glsl::Version versionOf(int language) {
    return {language == 100 ? 110 : language, language >= 300 && language <= 320};
}

} // namespace shaderbake::jme
