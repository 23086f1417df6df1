#include "formats/dolphin/targets.h"

#include "base/strings.h"
#include "formats/dolphin/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::dolphin {
namespace {

constexpr std::string_view dumpAdvice = "use the name of the dumped file without its extension";

/// Why this is no name for an efb or xfb target. Dolphin reads past its first five characters, whatever they are.
std::string_view faultInCopyName(std::string_view name) {
    const std::vector<std::string_view> halves = split(name.substr(std::min<std::size_t>(5, name.size())), 'x');
    if (halves.size() != 2)
        return "it needs one 'x', between width and height";
    const std::vector<std::string_view> rest = split(halves[1], '_');
    if (parseInteger(split(halves[0], '_').back()).value_or(-1) < 0)
        return "its width is not a number";
    if (parseInteger(rest[0]).value_or(-1) < 0)
        return "its height is not a number";
    const std::int64_t format = rest.size() > 1 ? parseInteger(rest[1]).value_or(-1) : -1;
    return isOneOf(std::to_string(format), "0 1 2 3 4 5 6 8 9 10 14")
               ? ""
               : "the height must be followed by a texture format: 0 to 6, 8 to 10, or 14";
}

bool hasMistypedHash(std::string_view name) {
    constexpr std::size_t hashLength = 16;
    return name.starts_with("tex1_") && std::ranges::any_of(split(name, '_'), [](std::string_view part) {
               return part.size() == hashLength && part.find_first_not_of("0123456789abcdef") != std::string_view::npos;
           });
}

void checkTextureName(const Json& name, Diagnostics& diagnostics) {
    const std::string& text = name.text;
    const auto neverMatches = [&](std::string_view why) {
        diagnostics.report(codes::ignored, name.span, fmt::format("'{}' matches no texture: {}", text, why))
            .withHelp(std::string(dumpAdvice));
    };
    if ((text.starts_with("efb1") || text.starts_with("xfb1")) && text.find("_n") == std::string::npos)
        diagnostics
            .report(codes::badValue, name.span, fmt::format("'{}' lacks its count, so Dolphin refuses the mod", text))
            .withHelp(fmt::format("{}, as in {}_n000023_80x60_6", dumpAdvice, text.substr(0, 4)));
    else if (text.ends_with(".png") || text.ends_with(".dds"))
        neverMatches("it has an extension");
    else if (hasMistypedHash(text))
        neverMatches("its hash is not lower-case hexadecimal");
}

} // namespace

std::string checkTarget(const Json& target, const Reader& reader) {
    Diagnostics& diagnostics = reader.diagnostics;
    std::string type = reader.choice(target, "type", "draw_started load_texture create_texture efb xfb projection");
    if (type == "projection") {
        reader.choice(target, "value", "2d 3d");
        reader.reportMisspeltKeys(target, "type value texture_filename");
    }
    const Json* name = type.empty() || type == "projection"
                           ? target.optional("texture_filename", Json::Kind::String, diagnostics)
                           : target.required("texture_filename", Json::Kind::String, diagnostics);
    if (!name)
        return type;
    if (type != "efb" && type != "xfb")
        checkTextureName(*name, diagnostics);
    else if (const std::string_view fault = faultInCopyName(name->text); !fault.empty())
        diagnostics
            .report(codes::badValue, name->span, fmt::format("'{}' names no {} copy: {}", name->text, type, fault))
            .withHelp(fmt::format("{}, as in {}1_n000023_80x60_6", dumpAdvice, type));
    return type;
}

} // namespace shaderbake::dolphin
