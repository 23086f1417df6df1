// For a terminal: the nodes in the order they run, each with its mappings in the author's notation.
#include "base/strings.h"
#include "diagram/figure.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::diagram {
namespace {

std::string dotted(const std::string& first, const std::string& second) {
    return first + (first.empty() || second.empty() ? "" : ".") + second;
}

std::string spellFarEnd(const Figure& figure, const Link::End& end) {
    const Box& box = figure.boxes[end.box];
    return dotted(box.isCard() ? dotted(box.name, box.outputs[end.port.value()].name) : box.fullName(), end.swizzle);
}

std::string describeNode(const Figure& figure, const Box& box, std::span<const Link* const> links) {
    std::vector<std::pair<std::string, std::string>> rows;
    std::vector<bool> isMapped(box.inputs.size());
    for (const Link* link : links) {
        const bool isInput = &figure.boxes[link->to.box] == &box;
        const Link::End& near = isInput ? link->to : link->from;
        const Port& port = (isInput ? box.inputs : box.outputs)[near.port.value()];
        if (isInput)
            isMapped[near.port.value()] = true;
        rows.emplace_back(
            port.type + " " + dotted(port.name, near.swizzle),
            fmt::format("{} {}{}{}{}{}", isInput ? "<-" : "->", spellFarEnd(figure, isInput ? link->from : link->to),
                        link->condition.empty() ? "" : "  if ", link->condition, link->isVarying ? "  (varying)" : "",
                        link->isLive || !box.absence.empty() ? "" : "  (unused)"));
    }
    for (std::size_t index = 0; index < box.inputs.size(); ++index)
        if (const Port& port = box.inputs[index]; !isMapped[index] && !port.fallback.empty())
            rows.emplace_back(port.type + " " + port.name, " = " + port.fallback);
    std::size_t width = 0;
    for (const auto& row : rows)
        width = std::max(width, row.first.size());
    std::string text =
        printable(fmt::format("  {} : {}{}{}{}", box.name, box.subtitle(), box.condition.empty() ? "" : "  if ",
                              box.condition, box.absence.empty() ? "" : "  (" + box.absence + ")"));
    for (const auto& [pin, mapping] : rows)
        text += fmt::format("\n      {:{}}  {}", printable(pin), width, printable(mapping));
    return text + "\n";
}

} // namespace

std::string toText(const Figure& figure) {
    std::vector<std::vector<const Link*>> linksOf(figure.boxes.size());
    for (const Link& link : figure.links)
        linksOf[figure.boxes[link.to.box].isCard() ? link.to.box : link.from.box].push_back(&link);

    std::string text = printable(figure.title) + "\n";
    for (const Stage stage : figureStages) {
        if (std::ranges::count(figure.boxes, stage, &Box::stage) > 0)
            text += fmt::format("\n{} stage\n", nameOf(stage));
        for (std::size_t index = 0; index < figure.boxes.size(); ++index)
            if (const Box& box = figure.boxes[index]; box.isCard() && box.stage == stage)
                text += describeNode(figure, box, linksOf[index]);
    }
    return text;
}

} // namespace shaderbake::diagram
