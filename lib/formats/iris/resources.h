// What shaders.properties declares under one choice of options.
#pragma once

#include "base/assets.h"
#include "formats/iris/buffers.h"
#include "formats/iris/properties.h"

namespace shaderbake::iris {

/// Its name and its sampler's are one resource.
struct CustomImage {
    std::string name{}, sampler{};
    TextureFormat format{};
    std::size_t dimensions = 2;
    Span where{};
};

struct StorageBuffer {
    /// Nothing if it grows with the screen.
    std::optional<std::uint64_t> bytes{};
    /// What it is filled from.
    std::string file{};
    Span where{};
};

struct Resources {
    std::vector<CustomImage> images{};
    /// By binding.
    std::map<std::uint32_t, StorageBuffer> buffers{};
    /// Samplers that read a file: as "name" for every stage, or as "stage.name" without aliases.
    std::set<std::string> textures{};
    /// All other lines, by key.
    std::map<std::string, std::string, std::less<>> values{};

    static Resources read(std::span<const ActiveProperty> properties, Diagnostics& diagnostics);
    std::string_view valueOf(std::string_view key) const;
};

/// Reports, for every line that some setting puts in force, what Iris would refuse or ignore.
void checkProperties(const Properties& properties, const Features& features, std::span<const Entry> entries,
                     Assets& assets, const std::string& base, Diagnostics& diagnostics);

} // namespace shaderbake::iris
