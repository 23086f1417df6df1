#include "base/strings.h"
#include "formats/iris/flow.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

constexpr std::string_view barrierLabel = "[Barriers]";

std::size_t widestLabel(const Flow& flow) {
    std::size_t width = barrierLabel.size();
    for (const std::string& resource : flow.resources)
        width = std::max(width, resource.size());
    return width;
}

Access accessOf(const Flow::Step& step, std::size_t row) {
    const auto found = step.accesses.find(row);
    return found == step.accesses.end() ? Access{} : found->second;
}

std::string listAccessed(const Flow& flow, const Flow::Step& step, bool Access::*how) {
    std::vector<std::string> names;
    for (const auto& [row, access] : step.accesses)
        if (access.*how)
            names.push_back(flow.resources[row]);
    std::ranges::sort(names);
    return names.empty() ? "nothing" : join(names, ", ");
}

std::string escapeMarkup(std::string_view text) {
    std::string escaped;
    for (const char c : printable(text))
        escaped += c == '<' || c == '>' || c == '&' ? fmt::format("&#{};", int{c}) : std::string(1, c);
    return escaped;
}

class SvgWriter {
public:
    explicit SvgWriter(const Flow& flow) : flow_(flow), left_(2 * margin + widestLabel(flow) * letter) {}

    std::string run(std::string_view title) {
        label(margin, y_, title, "title");
        y_ += rowHeight;
        label(margin, y_, "ring: read, dot: write, dashed line: barrier", "key");
        for (const Flow::Section& section : flow_.sections)
            draw(section);
        return fmt::format(R"svg(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}">
<style>
text {{ font: 13px monospace; fill: #1f2328 }} .title {{ font-weight: bold }} .key {{ fill: #656d76 }}
.wire {{ stroke: #c4cbd3 }} .barrier {{ stroke: #bf8700; stroke-dasharray: 4 3 }} .pass {{ fill: #eef2f6 }}
.read {{ fill: #fff; stroke: #0969da; stroke-width: 2 }} .write {{ fill: #cf222e }}
</style>
<rect width="{0}" height="{1}" fill="#fff"/>
{2}</svg>
)svg",
                           width_ + margin, y_ + margin, body_);
    }

private:
    static constexpr std::size_t margin = 20, letter = 8, rowHeight = 20, gap = 8;

    void draw(const Flow::Section& section) {
        label(margin, y_ += 2 * rowHeight, section.title, "title");
        const std::set<std::size_t> rows = section.rows();
        const std::size_t top = y_ + gap, bottom = top + (rows.size() + 1) * rowHeight + gap;
        std::string marks;
        std::size_t x = left_;
        for (const Flow::Step& step : section.steps) {
            if (step.followsBarrier)
                body_ += line(x, top, x, bottom, "barrier");
            const std::size_t width = step.name.size() * letter + 2 * gap;
            body_ += fmt::format("<rect class=\"pass\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" rx=\"5\"/>\n",
                                 x + gap, top, width, bottom - top);
            label(x + 2 * gap, top + 2 * gap, step.name, "step");
            for (std::size_t y = top + rowHeight + gap + gap / 2; const std::size_t row : rows) {
                const Access access = accessOf(step, row);
                marks += access.reads ? circle(x + width / 2, y, "read") : "";
                marks += access.writes ? circle(x + width / 2 + 2 * gap, y, "write") : "";
                y += rowHeight;
            }
            x += width + 2 * gap;
        }
        body_ += line(x, top, x, bottom, "barrier");
        for (std::size_t y = top + rowHeight + gap + gap / 2; const std::size_t row : rows) {
            label(margin, y + gap / 2, flow_.resources[row], "resource");
            body_ += line(left_ - gap, y, x + gap, y, "wire");
            y += rowHeight;
        }
        body_ += marks;
        width_ = std::max(width_, x + gap);
        y_ = bottom;
    }

    void label(std::size_t x, std::size_t y, std::string_view text, std::string_view style) {
        body_ += fmt::format("<text class=\"{}\" x=\"{}\" y=\"{}\">{}</text>\n", style, x, y, escapeMarkup(text));
        width_ = std::max(width_, x + text.size() * letter);
    }

    static std::string line(std::size_t x1, std::size_t y1, std::size_t x2, std::size_t y2, std::string_view style) {
        return fmt::format("<line class=\"{}\" x1=\"{}\" y1=\"{}\" x2=\"{}\" y2=\"{}\"/>\n", style, x1, y1, x2, y2);
    }

    static std::string circle(std::size_t x, std::size_t y, std::string_view style) {
        return fmt::format("<circle class=\"{}\" cx=\"{}\" cy=\"{}\" r=\"5\"/>\n", style, x, y);
    }

    const Flow& flow_;
    std::size_t left_, y_ = margin + gap, width_ = 0;
    std::string body_;
};

} // namespace

std::string drawFlowAsText(const Flow& flow) {
    const std::size_t width = widestLabel(flow);
    std::string text = "o read, X write, * barrier\n";
    for (const Flow::Section& section : flow.sections) {
        std::string heading(width + 4, ' '), barriers = fmt::format("{:{}}: [ ", barrierLabel, width), summary;
        for (const Flow::Step& step : section.steps) {
            heading += fmt::format("  {} ", step.name);
            barriers += fmt::format("{:{}}", step.followsBarrier ? "X" : "", step.name.size() + 3);
            summary += fmt::format("{} reads {}; writes {}\n", step.name, listAccessed(flow, step, &Access::reads),
                                   listAccessed(flow, step, &Access::writes));
        }
        heading.pop_back();
        text += fmt::format("\n{}\n\n{}\n", section.title, heading);
        for (const std::size_t row : section.rows()) {
            text += fmt::format("{:{}}: >-", printable(flow.resources[row]), width);
            for (const Flow::Step& step : section.steps) {
                const Access access = accessOf(step, row);
                text += fmt::format("{}-{:-<{}}{}-", step.followsBarrier ? '*' : '-', access.reads ? "o" : "",
                                    step.name.size() - 1, access.writes ? 'X' : '-');
            }
            text += "*->\n";
        }
        text += fmt::format("{}X ]\n\n{}", barriers, summary);
    }
    return text;
}

std::string drawFlowAsSvg(const Flow& flow, std::string_view title) {
    return SvgWriter(flow).run(title);
}

} // namespace shaderbake::iris
