#include "formats/iris/option_line.h"

#include "base/strings.h"
#include "formats/iris/buffers.h"

#include <algorithm>

namespace shaderbake::iris {
namespace {

constexpr std::string_view integerOptions = "shadowMapResolution noiseTextureResolution";
constexpr std::string_view realOptions =
    "shadowDistance voxelDistance shadowDistanceRenderMul entityShadowDistanceMul shadowIntervalSize wetnessHalflife "
    "drynessHalflife eyeBrightnessHalflife centerDepthHalflife sunPathRotation ambientOcclusionLevel";

/// Takes the next word off `rest`, and the blanks around it.
std::string_view takeWord(std::string_view& rest, std::string_view alsoTaken = "") {
    rest = trim(rest);
    const auto end = std::ranges::find_if_not(
        rest, [&](char c) { return isWordCharacter(c) || alsoTaken.find(c) != std::string_view::npos; });
    const std::string_view word(rest.begin(), end);
    rest = trim(rest.substr(word.size()));
    return word;
}

bool isShadowFlag(std::string_view name) {
    return std::ranges::any_of(std::array{"shadowHardwareFiltering", "shadowHardwareFiltering?", "generateShadowMipmap",
                                          "generateShadowColorMipmap", "shadowtexMipmap", "shadowtex?Mipmap",
                                          "shadow?olor?Mipmap", "shadowtexNearest", "shadowtex?Nearest",
                                          "shadow?olor?Nearest", "shadow?MinMagNearest", "shadowColor?MinMagNearest"},
                               [&](const char* pattern) { return matchesPattern(name, pattern); });
}

std::optional<OptionLine> valueOption(std::string_view name, std::string_view value, std::string_view comment) {
    const std::size_t open = comment.find('['), close = comment.find(']', open);
    if (value.empty() || !comment.starts_with("//") || close == std::string_view::npos)
        return std::nullopt;
    return OptionLine{OptionLine::Kind::Value, name, value, value,
                      splitWords(comment.substr(open + 1, close - open - 1))};
}

} // namespace

std::optional<ConstantLine> parseConstantLine(std::string_view line) {
    if (takeWord(line) != "const")
        return std::nullopt;
    const std::string_view type = takeWord(line), name = takeWord(line);
    const std::size_t end = line.find(';');
    if (name.empty() || !line.starts_with('=') || end == std::string_view::npos)
        return std::nullopt;
    return ConstantLine{type, name, trim(line.substr(1, end - 1)), trim(line.substr(end + 1))};
}

std::string_view directiveType(std::string_view name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 4> ofBuffers{
        {{"Format", "int"}, {"Clear", "bool"}, {"ClearColor", "vec4"}, {"MipmapEnabled", "bool"}}};
    for (const auto& [suffix, type] : ofBuffers)
        if (name.ends_with(suffix) && !colorBufferNamed(name.substr(0, name.size() - suffix.size())).empty())
            return type;
    if (name == "workGroups" || name == "workGroupsRender")
        return name == "workGroups" ? "ivec3" : "vec2";
    if (isOneOf(name, realOptions) || isOneOf(name, "shadowNearPlane shadowFarPlane shadowMapFov"))
        return "float";
    return isOneOf(name, integerOptions) ? "int" : isShadowFlag(name) ? "bool" : "";
}

std::optional<OptionLine> parseOptionLine(std::string_view line) {
    line = trim(line);
    if (const auto constant = parseConstantLine(line)) {
        const auto [type, name, value, rest] = *constant;
        if (type == "bool" && isShadowFlag(name) && isOneOf(value, "true false"))
            return OptionLine{OptionLine::Kind::ConstantSwitch, name, value, value == "true" ? "true" : ""};
        const bool isOption =
            isOneOf(type, "int float") && (isOneOf(name, integerOptions) || isOneOf(name, realOptions));
        return isOption ? valueOption(name, value, rest) : std::nullopt;
    }
    const bool isCommentedOut = line.starts_with("//");
    std::string_view rest = isCommentedOut ? line.substr(std::min(line.find_first_not_of('/'), line.size())) : line;
    if (takeWord(rest, "#") != "#define")
        return std::nullopt;
    const std::string_view name = takeWord(rest);
    if (!isIdentifier(name))
        return std::nullopt;
    if (rest.empty() || rest.starts_with("//"))
        return OptionLine{OptionLine::Kind::Switch, name, {line.begin(), name.end()}, isCommentedOut ? "" : "true"};
    const std::string_view value = takeWord(rest, ".-+");
    return isCommentedOut ? std::nullopt : valueOption(name, value, rest);
}

std::string_view testedName(std::string_view line) {
    const std::string_view keyword = takeWord(line, "#");
    const std::string_view name = keyword == "#ifdef" || keyword == "#ifndef" ? takeWord(line) : "";
    return line.empty() ? name : "";
}

} // namespace shaderbake::iris
