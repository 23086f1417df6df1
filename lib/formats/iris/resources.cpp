#include "formats/iris/resources.h"

#include "base/strings.h"
#include "formats/iris/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

constexpr std::size_t mostImages = 16;
constexpr std::int64_t lastBufferBinding = 8;

void readImage(const ActiveProperty& property, std::string_view name, Resources& resources, Diagnostics& diagnostics) {
    constexpr std::size_t fields = 6;
    const std::vector<std::string>& words = property.words;
    const Span where = property.line->where;
    const bool isRelative = words.size() > fields && toLower(words[fields - 1]) == "true";
    if (resources.images.size() == mostImages) {
        diagnostics.report(codes::ignoredProperty, where, fmt::format("Iris allows only {} images", mostImages));
        return;
    }
    const auto sizes = std::span(words).subspan(std::min(fields, words.size()));
    const auto isNumber = [&](const std::string& word) {
        return isRelative ? parseReal(word).has_value() : parseInteger(word).has_value();
    };
    const bool hasRightCount = isRelative ? sizes.size() == 2 : !sizes.empty() && sizes.size() <= 3;
    if (!hasRightCount ||
        !std::ranges::all_of(sizes, [&](const std::string& word) { return isNumber(word) && parseReal(word) > 0.0; })) {
        // Iris throws only for a word that it reads and finds missing or no number. It logs a wrong count of sizes.
        const bool stopsIris = isRelative
                                   ? sizes.size() < 2 || !std::ranges::all_of(sizes.first(2), isNumber)
                                   : words.size() < fields || (hasRightCount && !std::ranges::all_of(sizes, isNumber));
        diagnostics
            .report(stopsIris ? codes::property : codes::ignoredProperty, where,
                    fmt::format("image '{}' is malformed", name))
            .withHelp("expected SAMPLER PIXEL_FORMAT FORMAT PIXEL_TYPE CLEAR RELATIVE, and then two scale factors if "
                      "RELATIVE is true, or else one to three sizes");
        return;
    }
    const auto format = TextureFormat::parse(words[2]);
    if (!format || !format->canBeImage)
        diagnostics
            .report(format ? codes::ignoredProperty : codes::property, property.line->spanOf(property.line->words[2]),
                    fmt::format("'{}' is not a format that an image can have", words[2]))
            .withHelp(format ? "use one with 1, 2 or 4 channels"
                             : didYouMean(toUpper(words[2]), TextureFormat::names()));
    else if (toLower(words[1]).ends_with("_integer") == (format->scalar == glsl::Scalar::Float))
        diagnostics
            .report(codes::ignoredProperty, property.line->spanOf(property.line->words[1]),
                    fmt::format("pixel format '{}' does not go with {}", words[1], format->name))
            .withHelp("integer formats, and no others, take a pixel format that ends in _INTEGER");
    resources.images.push_back(
        {std::string(name), words[0], format.value_or(TextureFormat{"RGBA"}), words.size() - fields, where});
}

void readBuffer(const ActiveProperty& property, std::string_view number, Resources& resources,
                Diagnostics& diagnostics) {
    const std::vector<std::string>& words = property.words;
    const Span where = property.line->where;
    const std::int64_t binding = parseInteger(number).value_or(-1);
    const auto bytes = words.empty() ? std::nullopt : parseInteger(words[0]);
    if (binding < 0 || binding > lastBufferBinding) {
        // Iris logs and passes over all of these but a negative number, which it takes as an index.
        diagnostics.report(parseInteger(number).value_or(0) < 0 ? codes::property : codes::ignoredProperty, where,
                           fmt::format("buffers are numbered from 0 to {}", lastBufferBinding));
        return;
    }
    if (!bytes || words.size() == 3 || words.size() > 4)
        diagnostics.report(codes::ignoredProperty, where,
                           "expected BYTES [FILE], or BYTES_PER_PIXEL true X_SCALE Y_SCALE");
    if (bytes > 0 && words.size() != 3)
        resources.buffers[static_cast<std::uint32_t>(binding)] = {
            words.size() >= 4 && words[1] == "true" ? std::nullopt : std::optional(static_cast<std::uint64_t>(*bytes)),
            words.size() == 2 ? words[1] : "", where};
}

} // namespace

Resources Resources::read(std::span<const ActiveProperty> properties, Diagnostics& diagnostics) {
    Resources resources;
    for (const ActiveProperty& property : properties) {
        const std::vector<std::string_view> key = split(property.line->key, '.');
        if (key.size() == 2 && key[0] == "image") {
            readImage(property, key[1], resources, diagnostics);
        } else if (key.size() == 2 && key[0] == "bufferObject") {
            readBuffer(property, key[1], resources, diagnostics);
        } else if (key.size() == 2 && key[0] == "customTexture") {
            resources.textures.emplace(key[1]);
        } else if (key.size() >= 3 && key[0] == "texture") {
            const std::string buffer = colorBufferNamed(key[2]);
            resources.textures.insert(fmt::format("{}.{}", key[1], buffer.empty() ? key[2] : buffer));
        } else {
            resources.values.emplace(property.line->key, join(property.words, " "));
        }
    }
    return resources;
}

std::string_view Resources::valueOf(std::string_view key) const {
    const auto found = values.find(key);
    return found == values.end() ? std::string_view() : found->second;
}

} // namespace shaderbake::iris
