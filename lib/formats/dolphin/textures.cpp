#include "formats/dolphin/textures.h"

#include "base/strings.h"
#include "formats/dolphin/codes.h"

#include <fmt/format.h>

namespace shaderbake::dolphin {
namespace {

/// "texture2d" or "texturecube"; empty after a fault.
std::string readTextureType(const Json& data, const Reader& reader) {
    const Json* path = data.find("metadata");
    const auto metadata = path ? reader.object(*path) : std::nullopt;
    if (!metadata)
        return path ? "" : "texture2d";
    std::string type = reader.choice(*metadata, "type", "texture2d texturecube", true);
    if (type == "texture2d") {
        reader.choice(*metadata, "texture_mode", "clamp repeat mirrored_repeat", true);
        reader.choice(*metadata, "texture_filter", "linear point", true);
    }
    return type;
}

/// Nothing if the header is cut short.
std::optional<bool> isCubeDds(std::string_view bytes) {
    constexpr std::size_t headerSize = 128, cubeFlagByte = 113;
    return bytes.size() < headerSize ? std::nullopt : std::optional((bytes[cubeFlagByte] & 2) != 0);
}

} // namespace

void checkTexture(const Json& data, const Property& use, const Reader& reader) {
    reader.reportMisspeltKeys(data, "texture metadata");
    const std::string type = readTextureType(data, reader);
    const Json& path = *data.find("texture");
    const auto bytes = reader.bytes(path);
    if (!bytes)
        return;
    const auto refuse = [&](Span where, std::string_view why, std::string help) {
        reader.diagnostics.report(codes::badTexture, where, fmt::format("'{}' {}", path.text, why))
            .withHelp(std::move(help));
    };
    const std::string name = toLower(path.text);
    const bool isPng = name.ends_with(".png");
    if (!isPng && !name.ends_with(".dds"))
        refuse(path.span, "is of a kind that Dolphin does not load", "convert it to .png or .dds");
    else if (isPng ? !bytes->starts_with("\x89PNG\r\n\x1a\n") : !bytes->starts_with("DDS ") || !isCubeDds(*bytes))
        refuse(path.span, isPng ? "is not a PNG image" : "is not a DDS image", "Dolphin goes by the extension");
    else if (isPng && type == "texturecube")
        refuse(path.span, "is a PNG, which Dolphin does not load as a texturecube", "use a DDS cube map");
    else if (use.type->name == "samplercube" && (isPng || isCubeDds(*bytes) == false))
        refuse(use.where, fmt::format("is no cube map, but '{}' is a samplercube", use.name), "use a DDS cube map");
}

} // namespace shaderbake::dolphin
