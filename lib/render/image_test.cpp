#include "render/png_codec.h"
#include "testing/catch.h"

namespace shaderbake::render {
namespace {

TEST_CASE("a PNG holds a picture exactly, and damage is an error value") {
    const Picture picture{2, 2, {{1, 2, 3, 0}, {255, 128, 0, 7}, {9, 8, 7, 255}, {0, 0, 0, 128}}};
    const std::string bytes = encodePng(picture);
    CHECK(decodePng(bytes).picture == picture);
    for (std::size_t size = 0; size < bytes.size(); ++size)
        CHECK_FALSE(decodePng(bytes.substr(0, size)).error.empty());
    std::string spoilt = bytes;
    spoilt[bytes.find("IDAT") + 8] ^= 1;
    CHECK_THAT(decodePng(spoilt).error, Catch::StartsWith("the PNG is damaged"));
    CHECK(decodePng("GIF89a").error == "it is not a PNG");
    CHECK(decodePng(encodePng(Picture::filled(4097, 1, {}))).error == "the PNG is 4097x1, and the limit is 4096x4096");
}

TEST_CASE("other kinds of PNG give their samples as stored") {
    using namespace std::string_view_literals;
    constexpr auto paletteWithAlpha =
        "\x89\x50\x4e\x47\x0d\x0a\x1a\x0a\x00\x00\x00\x0d\x49\x48\x44\x52\x00\x00\x00\x02\x00\x00\x00\x01\x01\x03"
        "\x00\x00\x00\xce\xec\xed\xc9\x00\x00\x00\x06\x50\x4c\x54\x45\x0a\x14\x1e\x28\x32\x3c\xd5\x1b\xb4\xe9\x00"
        "\x00\x00\x01\x74\x52\x4e\x53\x07\xde\x82\x4d\xc5\x00\x00\x00\x0a\x49\x44\x41\x54\x78\x9c\x63\x70\x00\x00"
        "\x00\x42\x00\x41\x29\x37\xf4\xef\x00\x00\x00\x00\x49\x45\x4e\x44\xae\x42\x60\x82"sv;
    constexpr auto interlacedLinearGrey16 =
        "\x89\x50\x4e\x47\x0d\x0a\x1a\x0a\x00\x00\x00\x0d\x49\x48\x44\x52\x00\x00\x00\x02\x00\x00\x00\x01\x10\x00"
        "\x00\x00\x01\xf6\xde\xcc\x83\x00\x00\x00\x04\x67\x41\x4d\x41\x00\x01\x86\xa0\x31\xe8\x96\x5f\x00\x00\x00"
        "\x0e\x49\x44\x41\x54\x78\x9c\x63\x70\x70\x60\x68\x68\x00\x00\x03\xc6\x01\x81\x6c\x69\x02\xd4\x00\x00\x00"
        "\x00\x49\x45\x4e\x44\xae\x42\x60\x82"sv;
    CHECK(decodePng(paletteWithAlpha).picture == Picture{2, 1, {{10, 20, 30, 7}, {40, 50, 60, 255}}});
    CHECK(decodePng(interlacedLinearGrey16).picture == Picture{2, 1, {{64, 64, 64, 255}, {128, 128, 128, 255}}});
}

TEST_CASE("comparing counts the pixels past the tolerance") {
    const Picture expected = Picture::filled(3, 1, {80, 80, 80, 255});
    const Picture actual{3, 1, {{80, 80, 80, 255}, {82, 78, 80, 255}, {80, 80, 80, 250}}};
    const Comparison result = compare(expected, actual, 2);
    CHECK(result.differingPixels == 1);
    CHECK(result.largestDifference == 5);
    CHECK(result.difference.at(1, 0) == result.difference.at(0, 0));
    CHECK(result.difference.at(2, 0)[0] == 255);
    CHECK(compare(expected, actual, 5).differingPixels == 0);
    CHECK(compare(expected, Picture::filled(1, 2, {}), 255).differingPixels == 3);
}

} // namespace
} // namespace shaderbake::render
