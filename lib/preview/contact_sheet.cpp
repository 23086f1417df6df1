#include "preview/contact_sheet.h"

#include "base/strings.h"
#include "preview/font.h"

#include <algorithm>
#include <cmath>

namespace shaderbake::preview {
namespace {

constexpr render::Rgba pageColour{17, 18, 23, 255}, cardColour{30, 32, 40, 255};
constexpr render::Rgba titleColour{240, 242, 247, 255}, labelColour{196, 202, 216, 255};
constexpr std::size_t mostLabelLines = 6;
constexpr std::uint32_t sheetGap = 14, labelPadding = 9, narrowestCard = 120;

using Lines = std::vector<std::string>;

Lines wrapText(std::string_view text, std::size_t width) {
    Lines lines;
    for (const std::string_view paragraph : split(text, '\n')) {
        const std::size_t first = lines.size();
        for (std::string_view word : splitWords(paragraph)) {
            if (lines.size() > first && lines.back().size() + 1 + word.size() <= width) {
                lines.back().append(" ").append(word);
                continue;
            }
            for (; !word.empty(); word.remove_prefix(lines.back().size()))
                lines.emplace_back(word.substr(0, width));
        }
    }
    if (lines.size() > mostLabelLines) {
        lines.resize(mostLabelLines);
        lines.back() = lines.back().substr(0, width - 3) + "...";
    }
    return lines;
}

std::uint32_t heightOf(const Lines& lines, const Pen& pen) {
    return static_cast<std::uint32_t>(lines.size()) * characterHeight * pen.scale;
}

void drawLines(render::Picture& picture, std::uint32_t left, std::uint32_t top, const Lines& lines, const Pen& pen) {
    for (std::uint32_t line = 0; line < lines.size(); ++line)
        drawText(picture, left, top + line * characterHeight * pen.scale, lines[line], pen);
}

/// With the corners rounded off, if `radius` is not 0.
void paste(render::Picture& onto, std::uint32_t left, std::uint32_t top, const render::Picture& piece, double radius) {
    const auto pastStraight = [&](std::uint32_t at, std::uint32_t size) {
        return std::max(0.0, std::abs(at + 0.5 - size / 2.0) - (size / 2.0 - radius));
    };
    for (std::uint32_t y = 0; y < piece.height; ++y) {
        for (std::uint32_t x = 0; x < piece.width; ++x) {
            const double across = pastStraight(x, piece.width), down = pastStraight(y, piece.height);
            const double inside = across > 0 && down > 0 ? radius + 0.5 - std::hypot(across, down) : 1;
            const double cover = std::clamp(inside, 0.0, 1.0) * piece.at(x, y)[3] / 255;
            render::Rgba& pixel = onto.at(left + x, top + y);
            for (std::size_t channel = 0; channel < 3; ++channel)
                pixel[channel] =
                    static_cast<std::uint8_t>(std::lround(std::lerp(pixel[channel], piece.at(x, y)[channel], cover)));
        }
    }
}

} // namespace

render::Picture contactSheet(std::span<const Tile> tiles, std::string_view title, std::uint32_t columns) {
    std::uint32_t cardWidth = narrowestCard, pictureHeight = 0;
    for (const Tile& tile : tiles) {
        cardWidth = std::max(cardWidth, tile.picture.width);
        pictureHeight = std::max(pictureHeight, tile.picture.height);
    }
    const auto count = static_cast<std::uint32_t>(tiles.size());
    if (columns == 0) {
        // As few columns as the rows need, so that the last row is nearly full.
        const auto rows = std::max(1U, static_cast<std::uint32_t>(std::lround(std::sqrt(count / 2.0))));
        columns = (count + rows - 1) / rows;
    }
    columns = std::clamp(columns, 1U, std::max(count, 1U));

    const Pen labelPen{labelColour, cardWidth >= 240 ? 2U : 1U}, titlePen{titleColour, labelPen.scale + 1};
    const std::uint32_t width = sheetGap + columns * (cardWidth + sheetGap);
    const Lines heading = wrapText(title, (width - 2 * sheetGap) / (characterWidth * titlePen.scale));
    std::vector<Lines> labels;
    std::vector<std::uint32_t> cardHeights((count + columns - 1) / columns, pictureHeight);
    for (std::uint32_t index = 0; index < count; ++index) {
        labels.push_back(
            wrapText(tiles[index].label, (cardWidth - 2 * labelPadding) / (characterWidth * labelPen.scale)));
        std::uint32_t& height = cardHeights[index / columns];
        if (!labels.back().empty())
            height = std::max(height, pictureHeight + heightOf(labels.back(), labelPen) + labelPadding * 3 / 2);
    }
    std::vector<std::uint32_t> tops{heading.empty() ? sheetGap : heightOf(heading, titlePen) + sheetGap * 3 / 2};
    for (const std::uint32_t height : cardHeights)
        tops.push_back(tops.back() + height + sheetGap);

    render::Picture sheet = render::Picture::filled(width, tops.back(), pageColour);
    drawLines(sheet, sheetGap, sheetGap, heading, titlePen);
    for (std::uint32_t index = 0; index < count; ++index) {
        const render::Picture& picture = tiles[index].picture;
        render::Picture card = render::Picture::filled(cardWidth, cardHeights[index / columns], cardColour);
        paste(card, (cardWidth - picture.width) / 2, (pictureHeight - picture.height) / 2, picture, 0);
        drawLines(card, labelPadding, pictureHeight + labelPadding, labels[index], labelPen);
        paste(sheet, sheetGap + index % columns * (cardWidth + sheetGap), tops[index / columns], card, 7);
    }
    return sheet;
}

} // namespace shaderbake::preview
