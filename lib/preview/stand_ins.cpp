#include "preview/stand_ins.h"

#include "base/strings.h"
#include "preview/geometry.h"

#include <algorithm>

namespace shaderbake::preview {
namespace {

/// Whether the name holds one of the space-separated `hints`, in any case.
bool suggests(std::string_view name, std::string_view hints) {
    const std::string lower = toLower(name);
    return std::ranges::any_of(splitWords(hints), [&](auto hint) { return lower.find(hint) != std::string::npos; });
}

struct Guess {
    std::string_view hints;
    render::Vec4 value;
};

/// In both tables the first match wins.
constexpr Guess scalarGuesses[] = {
    {"shininess specularpower", {32}},
    {"discard cutoff threshold alphatest", {0.1}},
    {"parallax", {0.03}},
    {"fog", {0.1}},
    {"rough gloss smooth", {0.4}},
    {"metal offset bias time angle rotation phase morph", {0}},
    {"gamma", {2.2}},
    {"pointsize power exponent", {3}},
    {"mix blend amount factor ratio progress weight", {0.5}},
};

constexpr Guess vectorGuesses[] = {
    {"fogcolo", {0.62, 0.7, 0.8, 1}},
    {"linearfog fogrange", {2, 7, 0, 0}},
    {"nearfar", {1, 10, 0, 0}},
    {"splits", {2, 4, 6, 10}},
    {"fresnelparams", {0.2, 0.1, 1, 0}},
    {"emissi glow", {0.25, 0.1, 0.02, 1}},
    {"ambient", {0.9, 0.6, 0.45, 1}},
    {"specular", {0.5, 0.5, 0.5, 1}},
    {"lightcolo", {1, 1, 1, 1}},
    {"rimcolo", {0.4, 0.75, 1, 1}},
    {"colo diffuse albedo tint", {1, 0.68, 0.45, 1}},
    {"lightdir sundir", {0.45, -0.7, -0.55, 0}},
    {"lightpos", {-3, 4, 4, 1}},
    {"offset bias pos center centre origin translat scroll", {0, 0, 0, 0}},
    {"dir axis normal", {0, 1, 0, 0}},
    {"resolution", {256, 256, 0, 0}},
    {"texel pixelsize", {1.0 / 256, 1.0 / 256, 0, 0}},
};

/// `paint` takes u and v at the middle of each texel, and the layer.
template <typename Paint>
render::Image painted(std::uint32_t side, std::uint32_t layers, Paint paint) {
    render::Image image = render::Image::filled(side, side, {}, layers);
    for (std::uint32_t layer = 0; layer < layers; ++layer)
        for (std::uint32_t y = 0; y < side; ++y)
            for (std::uint32_t x = 0; x < side; ++x)
                image.at(x, y, layer) = paint((x + 0.5) / side, (y + 0.5) / side, layer);
    return image;
}

render::Vec4 opaque(Vec3 colour) {
    return {colour.x, colour.y, colour.z, 1};
}

/// Cream squares, and squares whose hue turns with u, so that a mirrored mapping shows.
render::Vec4 chequer(double u, double v, std::uint32_t layer) {
    const double column = std::floor(u * 8), row = std::floor(v * 8);
    if (std::fmod(column + row + layer, 2) < 1)
        return {0.96, 0.94, 0.89, 1};
    const double hue = turn * (column / 8 + row / 24);
    return {0.55 + 0.38 * std::cos(hue), 0.55 + 0.25 * std::cos(hue - 2.3), 0.6 + 0.32 * std::cos(hue - 3.7), 1};
}

/// From -1 to 1, with a hill or a hollow in each square of the chequer.
double hills(double u, double v) {
    return std::sin(4 * turn * u) * std::sin(4 * turn * v);
}

/// A round stud in each square of the chequer.
render::Vec4 bumps(double u, double v, std::uint32_t /*layer*/) {
    const double x = std::fmod(u * 8, 1) - 0.5, y = std::fmod(v * 8, 1) - 0.5;
    const double slope = 2 * std::clamp((0.38 - std::hypot(x, y)) / 0.07, 0.0, 1.0);
    return opaque(normalize({x * slope, y * slope, 1}) * 0.5 + Vec3{0.5, 0.5, 0.5});
}

render::Vec4 sky(double u, double v, std::uint32_t face) {
    const double s = 2 * u - 1, t = 2 * v - 1;
    const Vec3 directions[] = {{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}};
    const double up = normalize(directions[face]).y;
    const Vec3 horizon{0.93, 0.9, 0.85}, zenith{0.2, 0.42, 0.85}, ground{0.24, 0.21, 0.19};
    return opaque(up > 0 ? mix(horizon, zenith, std::sqrt(up)) : mix(horizon, ground, std::min(1.0, -5 * up)));
}

render::Image greyHills(double middle, double swing) {
    return painted(64, 1, [=](double u, double v, std::uint32_t) {
        return opaque(Vec3{1, 1, 1} * (middle + swing * hills(u, v)));
    });
}

} // namespace

render::Texture standInTexture(std::string_view name, const render::SamplerType& type) {
    if (type.scalar != glsl::Scalar::Float)
        return {render::Image::filled(1, 1, {})};
    if (type.isShadow || suggests(name, "shadow depth"))
        return {render::Image::filled(1, 1, {1, 1, 1, 1})};
    if (type.kind == render::SamplerType::Kind::Cube)
        return {painted(64, 6, sky)};
    if (type.kind == render::SamplerType::Kind::Volume)
        return {painted(8, 8, chequer), render::Texture::Filter::Nearest};
    if (suggests(name, "normal bump"))
        return {painted(256, 1, bumps)};
    if (suggests(name, "ramp gradient"))
        return {painted(64, 1,
                        [](double u, double, std::uint32_t) {
                            return render::Vec4{u, u, u, 1};
                        }),
                render::Texture::Filter::Linear, render::Texture::Wrap::Clamp};
    if (suggests(name, "height parallax displace noise mask alpha opacity dissolve"))
        return {greyHills(0.5, 0.5)};
    if (suggests(name, "glow emissi"))
        return {painted(128, 1, [](double u, double v, std::uint32_t) {
            return opaque(Vec3{1, 0.5, 0.12} * std::pow(std::max(0.0, hills(u, v)), 4));
        })};
    if (suggests(name, "light occlusion _ao aomap rough metal gloss specular"))
        return {greyHills(0.8, 0.15)};
    return {painted(8, type.isArray ? 4 : 1, chequer), render::Texture::Filter::Nearest};
}

std::vector<double> standInUniform(const Uniform& uniform) {
    const auto type = glsl::ValueType::parse(uniform.type);
    if (!type || type->isMatrix() || type->scalar == glsl::Scalar::Bool)
        return {};
    render::Vec4 value{1, 1, 1, 1};
    if (type->isInteger()) {
        if (!suggests(uniform.name, "num count samples steps octaves"))
            return {};
    } else if (type->rows == 1 || !suggests(uniform.name, "scale tiling")) {
        const auto guesses = type->rows == 1 ? std::span<const Guess>(scalarGuesses) : vectorGuesses;
        const auto guess =
            std::ranges::find_if(guesses, [&](auto& each) { return suggests(uniform.name, each.hints); });
        if (guess != guesses.end())
            value = guess->value;
    }
    std::vector<double> numbers;
    for (std::uint32_t element = 0; element < std::max(uniform.arraySize, 1U); ++element)
        numbers.insert(numbers.end(), value.begin(), value.begin() + type->rows);
    return numbers;
}

std::vector<double> standInAttribute(std::string_view name, glsl::ValueType type) {
    if (type.isMatrix())
        return {};
    if (type.isInteger() || suggests(name, "morph index indices"))
        return {0, 0, 0, 0};
    if (suggests(name, "colo size scale"))
        return {1, 1, 1, 1};
    if (suggests(name, "binormal bitangent"))
        return {0, 1, 0};
    if (suggests(name, "normal"))
        return {0, 0, 1};
    if (suggests(name, "tangent"))
        return {1, 0, 0, 1};
    if (suggests(name, "weight"))
        return {1, 0, 0, 0};
    return {};
}

} // namespace shaderbake::preview
