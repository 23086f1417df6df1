// Nodes are HTML-like tables, whose cells give each pin a place for its links to end.
#include "base/strings.h"
#include "diagram/figure.h"

#include <fmt/format.h>

namespace shaderbake::diagram {
namespace {

constexpr std::string_view brightInk = "#eef1f8", softInk = "#98a1b8", greyInk = "#666b7a", greyLine = "#454956",
                           greyFill = "#22242c", conditionInk = "#ffcf70";

/// For an HTML-like label. Graphviz reads backslash escapes there too, and rejects long runs of text.
std::string escapeForDot(std::string_view text) {
    constexpr std::size_t longest = 120;
    std::string escaped;
    for (std::size_t count = 0; const char c : printable(text)) {
        if ((c & 0xC0) != 0x80 && ++count > longest)
            return escaped + "...";
        escaped += c == '&'    ? "&amp;"
                   : c == '<'  ? "&lt;"
                   : c == '>'  ? "&gt;"
                   : c == '"'  ? "&quot;"
                   : c == '\\' ? "\\\\"
                               : std::string(1, c);
    }
    return escaped;
}

std::string inked(std::string_view text, std::string_view colour, int size) {
    return text.empty()
               ? ""
               : fmt::format(R"(<font color="{}" point-size="{}">{}</font>)", colour, size, escapeForDot(text));
}

std::string_view colourOfType(std::string_view type) {
    constexpr std::pair<std::string_view, std::string_view> colours[] = {{"sampler", "#ff9e64"}, {"mat", "#7aa2f7"},
                                                                         {"vec2", "#9ece6a"},    {"vec3", "#4fd6be"},
                                                                         {"vec4", "#f78fc2"},    {"float", "#c0caf5"}};
    for (const auto& [part, colour] : colours)
        if (type.find(part) != std::string_view::npos)
            return colour;
    return type.empty() ? softInk : "#bb9af7";
}

std::string_view fillOf(const Box& box) {
    if (!box.absence.empty())
        return greyFill;
    if (box.isJunction || !box.owner.empty())
        return box.isJunction ? "#1c6b72" : "#35606e";
    switch (box.kind) {
    case Box::Kind::Node:
        return box.stage == Stage::Vertex ? "#2f5ea8" : "#6b46b0";
    case Box::Kind::Material:
        return "#6e4420";
    case Box::Kind::World:
        return "#27446e";
    case Box::Kind::Attribute:
        return "#265c3e";
    case Box::Kind::Output:
        return "#a8325e";
    default:
        return "#383d4f";
    }
}

std::string portCell(const Box& box, bool isOutput, std::size_t row) {
    const std::vector<Port>& ports = isOutput ? box.outputs : box.inputs;
    if (row >= ports.size())
        return "<td></td>";
    const Port& port = ports[row];
    const bool isGrey = !box.absence.empty();
    const std::string name = inked(port.name, isGrey ? greyInk : port.isUsed ? brightInk : softInk, 12);
    const std::string type =
        inked(port.isVarying ? "varying " + port.type : port.type, isGrey ? greyInk : colourOfType(port.type), 10);
    const std::string fallback = port.fallback.empty() ? "" : inked(" = " + port.fallback, greyInk, 10);
    return isOutput ? fmt::format(R"(<td port="o{}" align="right">  {} {} </td>)", row, name, type)
                    : fmt::format(R"(<td port="i{}" align="left"> {} {}{}  </td>)", row, type, name, fallback);
}

std::string nodeTable(const Box& box) {
    const bool isGrey = !box.absence.empty();
    const auto wideRow = [](std::string_view attributes, const std::string& content) {
        return fmt::format("      <tr><td colspan=\"2\"{}>{}</td></tr>\n", attributes, content);
    };
    std::string rows = wideRow(fmt::format(R"( bgcolor="{}" cellpadding="5")", isGrey ? "#2b2e38" : fillOf(box)),
                               fmt::format("<b>{}</b><br/>{}", inked(box.name, isGrey ? greyInk : "#ffffff", 14),
                                           inked(isGrey ? box.subtitle() + ", " + box.absence : box.subtitle(),
                                                 isGrey ? greyInk : "#d5dcf2", 10)));
    if (!box.condition.empty())
        rows += wideRow(isGrey ? "" : R"( bgcolor="#3d3524")",
                        inked("if " + box.condition, isGrey ? greyInk : conditionInk, 11));
    for (std::size_t row = 0; row < std::max(box.inputs.size(), box.outputs.size()); ++row)
        rows += fmt::format("      <tr>{}{}</tr>\n", portCell(box, false, row), portCell(box, true, row));
    return fmt::format("shape=plain, label=<<table border=\"1\" cellborder=\"0\" cellspacing=\"0\" cellpadding=\"3\" "
                       "color=\"{}\" bgcolor=\"{}\">\n{}    </table>>",
                       isGrey ? greyLine : fillOf(box), isGrey ? greyFill : "#2a2e3d", rows);
}

std::string valuePill(const Box& box) {
    const bool isGrey = !box.absence.empty();
    const std::string origin = inked(box.origin, isGrey ? greyInk : "#c3cadd", 9);
    return fmt::format(R"(shape=box, style="rounded,filled{}", color="{}", fillcolor="{}", label=<{}{}{}>)",
                       isGrey ? ",dashed" : "", isGrey ? greyLine : fillOf(box), fillOf(box), origin,
                       origin.empty() ? "" : "<br/>",
                       inked(box.name, isGrey ? greyInk : brightInk, box.kind == Box::Kind::Output ? 15 : 12));
}

std::string dotEdge(const Figure& figure, const Link& link) {
    const auto end = [&](const Link::End& at, char side, char compass) {
        return figure.boxes[at.box].isCard() && at.port ? fmt::format("b{}:{}{}:{}", at.box, side, *at.port, compass)
                                                        : fmt::format("b{}:{}", at.box, compass);
    };
    std::vector<std::string> lines;
    for (const std::string& remark : link.remarks())
        lines.push_back(inked(remark, !link.isLive ? greyInk : remark.starts_with("if ") ? conditionInk : softInk, 10));
    return fmt::format(R"(  {} -> {} [color="{}"{}{}{}];)"
                       "\n",
                       end(link.from, 'o', 'e'), end(link.to, 'i', 'w'),
                       link.isLive ? colourOfType(link.type) : greyLine,
                       link.condition.empty() && !link.type.empty() ? "" : ", style=dashed",
                       !link.isLive     ? ", penwidth=1"
                       : link.isVarying ? ", penwidth=3"
                                        : "",
                       lines.empty() ? "" : ", label=<" + join(lines, "<br/>") + ">");
}

} // namespace

std::string toDot(const Figure& figure) {
    std::string dot = fmt::format(
        "digraph material {{\n"
        "  graph [rankdir=LR, bgcolor=\"#111217\", fontname=\"Helvetica\", pad=0.2, nodesep=0.22, ranksep=0.45,\n"
        "         labelloc=t, labeljust=l, label=<<b>{}</b>>];\n"
        "  node [fontname=\"Helvetica\", fontsize=12, height=0.3, margin=\"0.12,0.05\"];\n"
        "  edge [fontname=\"Helvetica\", penwidth=1.6, arrowhead=dot, arrowsize=0.55];\n",
        inked(figure.title, brightInk, 20));
    for (const Stage stage : figureStages) {
        dot += fmt::format("  subgraph cluster_{} {{\n    graph [style=\"rounded,filled\", color=\"#2c3040\", "
                           "fillcolor=\"#191b24\", margin=14, label=<<b>{}</b>>];\n",
                           nameOf(stage), inked(fmt::format("{} stage", nameOf(stage)), softInk, 14));
        for (std::size_t index = 0; index < figure.boxes.size(); ++index)
            if (const Box& box = figure.boxes[index]; box.stage == stage)
                dot += fmt::format("    b{} [{}];\n", index, box.isCard() ? nodeTable(box) : valuePill(box));
        dot += "  }\n";
    }
    for (const Link& link : figure.links)
        dot += dotEdge(figure, link);
    return dot + "}\n";
}

} // namespace shaderbake::diagram
