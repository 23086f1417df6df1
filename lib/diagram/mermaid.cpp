// Mermaid has no ports, so each link names the pins at its ends.
#include "base/strings.h"
#include "diagram/figure.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::diagram {
namespace {

std::string escapeForMermaid(std::string_view text) {
    std::string escaped;
    for (const char c : printable(text))
        escaped += std::string_view("\"#&<>|`%\\$*").find(c) == std::string_view::npos
                       ? std::string(1, c)
                       : fmt::format("#{};", static_cast<int>(c));
    return escaped;
}

std::string mermaidLabel(std::vector<std::string> lines) {
    std::erase(lines, "");
    for (std::string& line : lines)
        line = escapeForMermaid(line);
    return join(lines, "<br/>");
}

std::string mermaidBox(const Box& box) {
    if (!box.isCard())
        return fmt::format("([\"{}\"])", mermaidLabel({box.fullName()}));
    return fmt::format("[\"<b>{}</b><br/>{}\"]", escapeForMermaid(box.name),
                       mermaidLabel({box.subtitle(), box.condition.empty() ? "" : "if " + box.condition, box.absence}));
}

std::string mermaidLink(const Figure& figure, const Link& link) {
    std::vector<std::string> pins;
    if (link.from.port && figure.boxes[link.from.box].isCard())
        pins.push_back(figure.boxes[link.from.box].outputs[*link.from.port].name);
    if (link.to.port && figure.boxes[link.to.box].isCard())
        pins.push_back(figure.boxes[link.to.box].inputs[*link.to.port].name);
    std::vector<std::string> lines = link.remarks();
    if (link.isVarying)
        lines.insert(lines.begin(), "varying");
    lines.insert(lines.begin(), pins.empty() ? link.type : link.type + " " + join(pins, " → "));
    const std::string_view arrow = !link.condition.empty() || link.type.empty() ? "-.->"
                                   : link.isVarying                             ? "==>"
                                                                                : "-->";
    return fmt::format("  b{} {}|\"{}\"| b{}\n", link.from.box, arrow, mermaidLabel(lines), link.to.box);
}

} // namespace

std::string toMermaid(const Figure& figure) {
    std::string text = fmt::format("flowchart LR\n  %% {}\n", escapeForMermaid(figure.title));
    for (const Stage stage : figureStages) {
        if (std::ranges::count(figure.boxes, stage, &Box::stage) == 0)
            continue;
        text += fmt::format("  subgraph {0}_stage [\"{0} stage\"]\n", nameOf(stage));
        for (std::size_t index = 0; index < figure.boxes.size(); ++index)
            if (const Box& box = figure.boxes[index]; box.stage == stage)
                text += fmt::format("    b{}{}{}\n", index, mermaidBox(box),
                                    !box.absence.empty()            ? ":::pruned"
                                    : box.kind == Box::Kind::Output ? ":::result"
                                                                    : "");
        text += "  end\n";
    }
    std::vector<std::string> greyed;
    for (std::size_t index = 0; index < figure.links.size(); ++index) {
        text += mermaidLink(figure, figure.links[index]);
        if (!figure.links[index].isLive)
            greyed.push_back(std::to_string(index));
    }
    if (!greyed.empty())
        text += fmt::format("  linkStyle {} stroke:#bbb,color:#999\n", join(greyed, ","));
    return text + "  classDef pruned fill:#eee,stroke:#bbb,color:#999,stroke-dasharray:4 3\n"
                  "  classDef result fill:#a8325e,stroke:#a8325e,color:#fff\n";
}

} // namespace shaderbake::diagram
