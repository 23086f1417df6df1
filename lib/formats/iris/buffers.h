// The textures that Iris provides: their names, aliases and formats.
#pragma once

#include "glsl/types.h"

#include <vector>

namespace shaderbake::iris {

inline constexpr int colorBufferCount = 32, shadowColorBufferCount = 8;

/// "colortex4" for colortex4 and gaux1, "shadowcolor0" for shadowcolor. Empty if it is no colour buffer's name.
std::string colorBufferNamed(std::string_view name);
/// The colour buffer behind colorimgN or shadowcolorimgN, or nothing.
std::string colorBufferOfImage(std::string_view name);
/// What a sampler of this name reads, without aliases. Empty if Iris has no such sampler.
std::string textureOfSampler(std::string_view name, bool drawsGeometry);
/// For suggestions.
std::vector<std::string> samplerNames();

struct TextureFormat {
    /// As in RGBA16F.
    std::string name{};
    /// What a shader gives to it and gets from it: Float, Int or Uint.
    glsl::Scalar scalar = glsl::Scalar::Float;
    std::uint32_t channels = 4;
    /// Of one texel.
    std::uint32_t bits = 32;
    bool canBeImage = true;

    /// Takes Iris's names and GLSL's image formats, in either case.
    static std::optional<TextureFormat> parse(std::string_view name);
    static std::vector<std::string> names();
};

} // namespace shaderbake::iris
