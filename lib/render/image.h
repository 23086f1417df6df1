// An Image is what shaders read and write; a Picture is what people look at.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace shaderbake::render {

/// Doubles hold every 32-bit float, int and uint exactly, so one type serves for all three.
using Vec4 = std::array<double, 4>;

/// Row 0 is the bottom one, as for gl_FragCoord and texture coordinates in OpenGL.
struct Image {
    std::uint32_t width = 0, height = 0;
    /// Array layers, slices of a volume, or cube faces in the order +x -x +y -y +z -z.
    std::uint32_t layers = 1;
    std::vector<Vec4> texels{};

    static Image filled(std::uint32_t width, std::uint32_t height, const Vec4& value, std::uint32_t layers = 1) {
        return {width, height, layers, std::vector(std::size_t{width} * height * layers, value)};
    }
    Vec4& at(std::size_t x, std::size_t y, std::size_t layer = 0) { return texels[(layer * height + y) * width + x]; }
    const Vec4& at(std::size_t x, std::size_t y, std::size_t layer = 0) const {
        return texels[(layer * height + y) * width + x];
    }
};

using Rgba = std::array<std::uint8_t, 4>;

/// Row 0 is the top one, as in a PNG.
struct Picture {
    std::uint32_t width = 0, height = 0;
    std::vector<Rgba> pixels{};

    static Picture filled(std::uint32_t width, std::uint32_t height, Rgba colour) {
        return {width, height, std::vector(std::size_t{width} * height, colour)};
    }
    Rgba& at(std::size_t x, std::size_t y) { return pixels[y * width + x]; }
    const Rgba& at(std::size_t x, std::size_t y) const { return pixels[y * width + x]; }
    bool operator==(const Picture&) const = default;
};

/// Channels from 0 to 1, with v = 0 at the bottom of the picture.
Image imageOf(const Picture& picture);
/// The first layer, clamped and rounded. NaN becomes 0.
Picture pictureOf(const Image& image);

struct Comparison {
    /// Pixels in which some channel is off by more than the tolerance, or that only one picture has.
    std::size_t differingPixels = 0;
    /// In any channel, out of 255.
    int largestDifference = 0;
    /// The expected picture in dim grey, with the differing pixels from yellow (a little) to red (a lot).
    Picture difference{};
};

Comparison compare(const Picture& expected, const Picture& actual, int tolerance);

} // namespace shaderbake::render
