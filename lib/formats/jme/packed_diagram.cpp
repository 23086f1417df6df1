// Bit diagrams of packed layouts. Every label is an identifier, a number or a checked format, so none needs escaping.
#include "formats/jme/packed_layout.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

struct Cell {
    std::uint32_t offset, bits;
    std::string label = "unused";
    /// Null for unused bits.
    const PackedLayout::Field* field = nullptr;

    std::string range() const {
        return bits == 1 ? std::to_string(offset) : fmt::format("{}..{}", offset + bits - 1, offset);
    }
    std::string detail() const {
        return field ? fmt::format("{} {}", encodingNames[static_cast<std::size_t>(field->encoding)], bits)
                     : std::to_string(bits);
    }
};

/// Highest bits first.
std::vector<Cell> cellsOf(const PackedLayout& layout, std::size_t channel) {
    std::vector<Cell> cells;
    std::uint32_t end = 0;
    const auto fillTo = [&](std::uint32_t offset) {
        if (offset > end)
            cells.push_back({end, offset - end});
    };
    for (const PackedLayout::Field& field : layout.fields) {
        for (const PackedLayout::Slice& slice : field.slices) {
            if (slice.channel != channel)
                continue;
            fillTo(slice.offset);
            cells.push_back({slice.offset, slice.bits, field.nameOf(slice), &field});
            end = slice.offset + slice.bits;
        }
    }
    fillTo(layout.channels[channel].bits);
    std::ranges::reverse(cells);
    return cells;
}

std::string captionOf(const PackedLayout& layout) {
    return fmt::format("{} ({}), highest bits on the left", layout.name, layout.format);
}

} // namespace

std::string bitDiagramText(const PackedLayout& layout) {
    std::string text = captionOf(layout) + "\n";
    for (std::size_t channel = 0; channel < layout.channels.size(); ++channel) {
        std::string top = "  ┌", names = layout.channels[channel].name + " │", details = "  │", bottom = "  └";
        for (const Cell& cell : cellsOf(layout, channel)) {
            const std::size_t width =
                std::max({cell.label.size() + 2, cell.detail().size() + 2, std::size_t{cell.bits} * 2 - 1});
            top += fmt::format("{:─^{}}{}", cell.range(), width, cell.offset == 0 ? "┐" : "┬");
            names += fmt::format("{:^{}}│", cell.label, width);
            details += fmt::format("{:^{}}│", cell.detail(), width);
            bottom += fmt::format("{:─^{}}{}", "", width, cell.offset == 0 ? "┘" : "┴");
        }
        text += fmt::format("{}\n{}\n{}\n{}\n", top, names, details, bottom);
    }
    return text;
}

std::string bitDiagramSvg(const PackedLayout& layout) {
    constexpr std::array colours{"#bfdbfe", "#fde68a", "#bbf7d0", "#fbcfe8", "#ddd6fe", "#fed7aa", "#a5f3fc"};
    constexpr std::size_t left = 40, top = 44, rowHeight = 72, bitWidth = 24, letterWidth = 8;
    std::string body;
    std::size_t right = left + captionOf(layout).size() * letterWidth;
    const auto addText = [&](std::size_t x, std::size_t y, std::string_view style, const std::string& words) {
        body += fmt::format("<text x=\"{}\" y=\"{}\"{}>{}</text>\n", x, y, style, words);
    };
    constexpr std::string_view faint = R"( font-size="11" fill="#475569")";
    addText(left, 24, R"( text-anchor="start" font-weight="bold")", captionOf(layout));
    for (std::size_t channel = 0; channel < layout.channels.size(); ++channel) {
        std::size_t x = left;
        const std::size_t y = top + channel * rowHeight;
        addText(left / 2, y + 42, "", layout.channels[channel].name);
        for (const Cell& cell : cellsOf(layout, channel)) {
            const std::size_t width =
                std::max(cell.bits * bitWidth, (std::max(cell.label.size(), cell.detail().size()) + 2) * letterWidth);
            const char* fill =
                cell.field ? colours[static_cast<std::size_t>(cell.field - layout.fields.data()) % colours.size()]
                           : "#f1f5f9";
            body += fmt::format("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"44\" fill=\"{}\" stroke=\"#334155\"/>\n",
                                x, y + 16, width, fill);
            addText(x + width / 2, y + 11, faint, cell.range());
            addText(x + width / 2, y + 35, "", cell.label);
            addText(x + width / 2, y + 52, faint, cell.detail());
            x += width;
        }
        right = std::max(right, x);
    }
    return fmt::format("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
                       "font-family=\"monospace\" font-size=\"13\" text-anchor=\"middle\">\n"
                       "<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n{2}</svg>\n",
                       right + 16, top + layout.channels.size() * rowHeight + 4, body);
}

} // namespace shaderbake::jme
