#include "formats/iris/buffers.h"

#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace shaderbake::iris {
namespace {

constexpr std::array<std::string_view, 8> legacyBufferNames{"gcolor", "gdepth", "gnormal", "composite",
                                                            "gaux1",  "gaux2",  "gaux3",   "gaux4"};
constexpr std::string_view plainSamplers =
    "depthtex0 depthtex1 depthtex2 shadowtex0 shadowtex1 noisetex gtexture normals "
    "specular lightmap dhDepthTex0 dhDepthTex1";

/// `name` with `to` in place of `from`, if a number below `count` follows that.
std::string renumbered(std::string_view name, std::string_view from, std::string_view to, int count) {
    const std::int64_t number = name.starts_with(from) ? parseInteger(name.substr(from.size())).value_or(-1) : -1;
    return number >= 0 && number < count ? fmt::format("{}{}", to, number) : "";
}

const std::vector<TextureFormat>& allFormats() {
    using enum glsl::Scalar;
    static const std::vector<TextureFormat> formats = [] {
        std::vector<TextureFormat> all{{"RGBA", Float, 4, 32},           {"R3_G3_B2", Float, 3, 8, false},
                                       {"RGB5_A1", Float, 4, 16, false}, {"RGB10_A2", Float, 4, 32},
                                       {"RGB10_A2UI", Uint, 4, 32},      {"R11F_G11F_B10F", Float, 3, 32},
                                       {"RGB9_E5", Float, 3, 32, false}, {"RGBA2", Float, 4, 8, false},
                                       {"RGBA4", Float, 4, 16, false},   {"RGB565", Float, 3, 16, false}};
        for (std::uint32_t channels = 1; channels <= 4; ++channels) {
            for (const std::string_view size : splitWords("8 16 8_SNORM 16_SNORM 16F 32F 8I 8UI 16I 16UI 32I 32UI")) {
                const std::uint32_t bits = size[0] == '8' ? 8 : size[0] == '1' ? 16 : 32;
                all.push_back({fmt::format("{}{}", std::string_view("RGBA", channels), size),
                               size.ends_with("UI")  ? Uint
                               : size.ends_with('I') ? Int
                                                     : Float,
                               channels, bits * channels, channels != 3});
            }
        }
        return all;
    }();
    return formats;
}

} // namespace

std::string colorBufferNamed(std::string_view name) {
    if (const auto legacy = std::ranges::find(legacyBufferNames, name); legacy != legacyBufferNames.end())
        return fmt::format("colortex{}", legacy - legacyBufferNames.begin());
    if (name.starts_with("shadowcolor"))
        return name == "shadowcolor" ? "shadowcolor0"
                                     : renumbered(name, "shadowcolor", "shadowcolor", shadowColorBufferCount);
    return renumbered(name, "colortex", "colortex", colorBufferCount);
}

std::string colorBufferOfImage(std::string_view name) {
    return name.starts_with("shadow") ? renumbered(name, "shadowcolorimg", "shadowcolor", shadowColorBufferCount)
                                      : renumbered(name, "colorimg", "colortex", colorBufferCount);
}

std::string textureOfSampler(std::string_view name, bool drawsGeometry) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 4> aliases{
        {{"gdepthtex", "depthtex0"},
         {"shadow watershadow shadowtex0HW shadowtex0DH", "shadowtex0"},
         {"shadowtex1HW shadowtex1DH", "shadowtex1"},
         {"dhDepthTex", "dhDepthTex0"}}};
    for (const auto& [names, texture] : aliases)
        if (isOneOf(name, names))
            return std::string(texture);
    // Whatever is not bound reads unit 0, which holds the atlas or colortex0. These names rely on that.
    if (isOneOf(name, "tex texture gtexture gcolor colortex0"))
        return drawsGeometry ? "gtexture" : "colortex0";
    if (isOneOf(name, plainSamplers))
        return std::string(name);
    const std::string buffer = colorBufferNamed(name);
    return drawsGeometry && isOneOf(buffer, "colortex1 colortex2 colortex3") ? "" : buffer;
}

std::vector<std::string> samplerNames() {
    std::vector<std::string> names(legacyBufferNames.begin(), legacyBufferNames.end());
    for (const std::string_view name : splitWords(plainSamplers))
        names.emplace_back(name);
    for (int number = 0; number < colorBufferCount; ++number)
        names.push_back(fmt::format("colortex{}", number));
    for (int number = 0; number < shadowColorBufferCount; ++number)
        names.push_back(fmt::format("shadowcolor{}", number));
    return names;
}

std::optional<TextureFormat> TextureFormat::parse(std::string_view name) {
    const TextureFormat* format = findNamed(allFormats(), toUpper(name));
    return format ? std::optional(*format) : std::nullopt;
}

std::vector<std::string> TextureFormat::names() {
    return namesOf(allFormats());
}

} // namespace shaderbake::iris
