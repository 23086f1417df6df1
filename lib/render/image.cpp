#include "render/image.h"

#include <algorithm>
#include <cmath>

namespace shaderbake::render {

Image imageOf(const Picture& picture) {
    Image image = Image::filled(picture.width, picture.height, {});
    for (std::size_t y = 0; y < image.height; ++y)
        for (std::size_t x = 0; x < image.width; ++x)
            std::ranges::transform(picture.at(x, image.height - 1 - y), image.at(x, y).begin(),
                                   [](std::uint8_t channel) { return channel / 255.0; });
    return image;
}

Picture pictureOf(const Image& image) {
    Picture picture = Picture::filled(image.width, image.height, {});
    for (std::size_t y = 0; y < image.height; ++y)
        for (std::size_t x = 0; x < image.width; ++x)
            std::ranges::transform(image.at(x, image.height - 1 - y), picture.at(x, y).begin(), [](double channel) {
                return static_cast<std::uint8_t>(channel > 0 ? std::lround(std::min(channel, 1.0) * 255) : 0);
            });
    return picture;
}

Comparison compare(const Picture& expected, const Picture& actual, int tolerance) {
    Comparison result;
    result.difference = Picture::filled(std::max(expected.width, actual.width),
                                        std::max(expected.height, actual.height), {0, 0, 0, 255});
    for (std::size_t y = 0; y < result.difference.height; ++y) {
        for (std::size_t x = 0; x < result.difference.width; ++x) {
            const bool inExpected = x < expected.width && y < expected.height;
            const bool inActual = x < actual.width && y < actual.height;
            if (!inExpected && !inActual)
                continue;
            int distance = inExpected == inActual ? 0 : 255;
            for (std::size_t channel = 0; channel < 4 && distance < 255; ++channel)
                distance = std::max(distance, std::abs(expected.at(x, y)[channel] - actual.at(x, y)[channel]));
            result.largestDifference = std::max(result.largestDifference, distance);

            if (inExpected != inActual || distance > tolerance) {
                ++result.differingPixels;
                result.difference.at(x, y) = {255, static_cast<std::uint8_t>(std::max(0, 224 - 2 * distance)), 0, 255};
            } else {
                const Rgba& pixel = expected.at(x, y);
                const auto grey = static_cast<std::uint8_t>((pixel[0] + pixel[1] + pixel[2]) / 8);
                result.difference.at(x, y) = {grey, grey, grey, 255};
            }
        }
    }
    return result;
}

} // namespace shaderbake::render
