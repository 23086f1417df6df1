#include "preview/texture_cache.h"

#include "base/files.h"
#include "base/limits.h"
#include "program/codes.h"
#include "render/png_codec.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::preview {
namespace {

/// An Image takes 32 bytes a texel and has no mipmaps, so a larger one would cost much and only shimmer.
constexpr std::uint32_t largestTextureSide = 1024;

render::Picture halved(const render::Picture& picture) {
    auto half = render::Picture::filled((picture.width + 1) / 2, (picture.height + 1) / 2, {});
    for (std::uint32_t y = 0; y < half.height; ++y) {
        for (std::uint32_t x = 0; x < half.width; ++x) {
            const std::uint32_t left = 2 * x, right = std::min(left + 1, picture.width - 1);
            const std::uint32_t top = 2 * y, bottom = std::min(top + 1, picture.height - 1);
            for (std::size_t channel = 0; channel < 4; ++channel)
                half.at(x, y)[channel] = static_cast<std::uint8_t>(
                    (picture.at(left, top)[channel] + picture.at(right, top)[channel] +
                     picture.at(left, bottom)[channel] + picture.at(right, bottom)[channel] + 2) /
                    4);
        }
    }
    return half;
}

} // namespace

void TextureCache::addExternal(const std::string& path) {
    if (!fs::path(path).is_absolute() && assets_.exists(path))
        return;
    std::error_code ignored;
    if (!fs::is_regular_file(path, ignored)) {
        const std::string advice = assets_.suggestFor(path);
        if (!assets_.exists(path))
            throw UsageError(fmt::format("there is no texture '{}', in the asset roots or as a file{}{}", path,
                                         advice.empty() ? "" : "; ", advice));
    } else if (fs::file_size(path, ignored) > limits::binaryFileBytes) {
        throw UsageError(
            fmt::format("'{}' is over the limit of {} MiB", path, limits::binaryFileBytes / limits::mebibyte));
    } else {
        admitted_[path] = readFile(path).value_or("");
    }
}

const render::Texture* TextureCache::find(const std::string& path, Span user) {
    const auto [entry, isNew] = textures_.try_emplace(path);
    if (isNew && admitted_.contains(path)) {
        entry->second = decode(path, admitted_.at(path), user);
    } else if (isNew && assets_.exists(path)) {
        // One that is missing was reported on loading.
        if (const auto bytes = assets_.loadBytes(path, user, diagnostics_))
            entry->second = decode(path, *bytes, user);
    }
    return entry->second ? &*entry->second : nullptr;
}

std::optional<render::Texture> TextureCache::decode(const std::string& path, std::string_view bytes, Span user) {
    render::DecodedPng png = render::decodePng(bytes);
    if (!png.picture) {
        diagnostics_
            .report(codes::standInTexture, user, fmt::format("drawing a stand-in for '{}': {}", path, png.error))
            .withHelp("only PNG textures are drawn");
        return std::nullopt;
    }
    while (std::max(png.picture->width, png.picture->height) > largestTextureSide)
        png.picture = halved(*png.picture);
    return render::Texture{render::imageOf(*png.picture)};
}

} // namespace shaderbake::preview
