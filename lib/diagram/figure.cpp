#include "diagram/figure.h"

#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::diagram {
namespace {

using graph::Outline;
using graph::Source;

std::string spellUnlessAlways(const Condition& condition) {
    return condition.isAlways() ? "" : condition.spell();
}

Box boxFor(const Source& source, Stage stage) {
    switch (source.kind) {
    case Source::Kind::Material:
        return {Box::Kind::Material, stage, source.name, "MatParam"};
    case Source::Kind::World:
        return {Box::Kind::World, stage, source.name, "WorldParam"};
    case Source::Kind::Attribute:
        return {Box::Kind::Attribute, stage, source.name, "Attr"};
    case Source::Kind::Global:
        return {Box::Kind::Global, stage, source.name, "Global"};
    default:
        return {Box::Kind::Literal, stage, source.name};
    }
}

class FigureBuilder {
public:
    FigureBuilder(const Outline& outline, const Program& program, const std::optional<Setting>& setting)
        : outline_(outline), program_(program), setting_(setting) {
        for (const Axis& axis : program.axes)
            logic_.addVariable(axis.values.size());
    }

    Figure run() {
        figure_.title = program_.name();
        if (setting_) {
            const std::string changes = describeSetting(program_.axes, *setting_);
            figure_.title += " with " + (changes.empty() ? "its defaults" : changes);
        }
        for (const Outline::Node& node : outline_.nodes)
            addNode(node);
        for (const Outline::Wire& wire : outline_.wires)
            wire.isOutput ? addWrite(wire) : addRead(wire);
        for (const auto& [key, value] : globals_)
            if (value.isWritten)
                figure_.boxes[value.box].kind = Box::Kind::Output;
        greyUnused();
        return std::move(figure_);
    }

private:
    struct GlobalValue {
        std::size_t box;
        bool isRead = false, isWritten = false;
    };

    bool canHold(const Condition& condition) {
        if (!setting_)
            return condition.kind != Condition::Kind::Any || !condition.operands.empty();
        return logic_.holds(formulaOver(condition, program_.axes, logic_), *setting_);
    }

    std::size_t add(Box box) {
        figure_.boxes.push_back(std::move(box));
        return figure_.boxes.size() - 1;
    }

    void addNode(const Outline::Node& node) {
        Box box{Box::Kind::Node, node.stage, node.name, node.definition, spellUnlessAlways(node.condition)};
        if (!canHold(node.runs))
            box.absence = canHold(node.condition) ? "pruned" : "off";
        for (const Outline::Pin& pin : node.pins) {
            if (pin.isInput)
                box.inputs.push_back({pin.name, pin.type, pin.defaultValue});
            if (pin.isOutput)
                box.outputs.push_back({pin.name, pin.type});
        }
        box.owner = node.owner;
        box.isJunction = node.isJunction;
        if (node.isJunction) {
            box.origin = node.name;
            box.name = node.pins.at(0).name;
        }
        add(std::move(box));
    }

    Link::End endAt(std::size_t node, std::size_t pin, bool isOutput, const std::string& swizzle) {
        std::vector<Port>& ports = isOutput ? figure_.boxes[node].outputs : figure_.boxes[node].inputs;
        const Port* port = findNamed(ports, outline_.nodes[node].pins[pin].name);
        return {node, port ? std::optional(static_cast<std::size_t>(port - ports.data())) : std::nullopt, swizzle};
    }

    Link linkFor(const Outline::Wire& wire) {
        return {.type = outline_.nodes[wire.node].pins[wire.pin].type,
                .condition = spellUnlessAlways(wire.condition),
                .isLive = canHold(wire.flows)};
    }

    GlobalValue& currentValue(const Source& global, Stage stage) {
        const auto [entry, isNew] = globals_.try_emplace({stage, global.name}, GlobalValue{figure_.boxes.size()});
        if (isNew)
            add(boxFor(global, stage));
        return entry->second;
    }

    void addRead(const Outline::Wire& wire) {
        const Stage stage = outline_.nodes[wire.node].stage;
        const Source& source = wire.other;
        Link link = linkFor(wire);
        link.to = endAt(wire.node, wire.pin, false, wire.toSwizzle);
        link.from.swizzle = wire.fromSwizzle;
        if (source.kind == Source::Kind::Node) {
            link.from = endAt(source.node, source.pin, true, wire.fromSwizzle);
            link.isVarying = outline_.nodes[source.node].stage != stage;
        } else if (source.kind == Source::Kind::Global) {
            GlobalValue& value = currentValue(source, stage);
            value.isRead = true;
            link.from.box = value.box;
        } else {
            // A constant is drawn beside each node that takes it; a named value once for each stage.
            const auto [entry, isNew] = shared_.try_emplace({stage, source.kind, source.name}, figure_.boxes.size());
            link.from.box = isNew || source.kind == Source::Kind::Literal ? add(boxFor(source, stage)) : entry->second;
        }
        figure_.links.push_back(std::move(link));
    }

    void addWrite(const Outline::Wire& wire) {
        const Outline::Node& node = outline_.nodes[wire.node];
        GlobalValue& value = currentValue(wire.other, node.stage);
        Link link = linkFor(wire);
        if (value.isRead) {
            const std::size_t earlier = std::exchange(value, {add(boxFor(wire.other, node.stage))}).box;
            const bool isCertain = node.condition.isAlways() && wire.condition.isAlways();
            if (!isCertain || !wire.toSwizzle.empty())
                figure_.links.push_back(
                    {{earlier}, {value.box}, {}, {}, false, !setting_ || !link.isLive || !wire.toSwizzle.empty()});
        }
        value.isWritten = true;
        link.from = endAt(wire.node, wire.pin, true, wire.fromSwizzle);
        link.to = {value.box, {}, wire.toSwizzle};
        figure_.links.push_back(std::move(link));
    }

    void greyUnused() {
        std::vector<bool> isUsed(figure_.boxes.size());
        for (const Link& link : figure_.links) {
            if (!link.isLive)
                continue;
            isUsed[link.from.box] = isUsed[link.to.box] = true;
            if (link.from.port)
                figure_.boxes[link.from.box].outputs[*link.from.port].isUsed = true;
            if (link.to.port) {
                Port& port = figure_.boxes[link.to.box].inputs[*link.to.port];
                port.isUsed = true;
                port.isVarying = port.isVarying || link.isVarying;
                port.fallback.clear();
            }
        }
        for (std::size_t box = outline_.nodes.size(); box < isUsed.size(); ++box)
            if (!isUsed[box] && figure_.boxes[box].kind != Box::Kind::Output)
                figure_.boxes[box].absence = "pruned";
    }

    const Outline& outline_;
    const Program& program_;
    const std::optional<Setting>& setting_;
    Logic logic_;
    Figure figure_;
    std::map<std::pair<Stage, std::string>, GlobalValue> globals_;
    std::map<std::tuple<Stage, Source::Kind, std::string>, std::size_t> shared_;
};

} // namespace

std::vector<std::string> Link::remarks() const {
    std::vector<std::string> lines;
    if (type.empty())
        lines.emplace_back("otherwise");
    if (!from.swizzle.empty() || !to.swizzle.empty())
        lines.emplace_back(trim(fmt::format("{}{}{}{}", from.swizzle.empty() ? "" : ".", from.swizzle,
                                            to.swizzle.empty() ? "" : " to .", to.swizzle)));
    if (!condition.empty())
        lines.push_back("if " + condition);
    return lines;
}

Figure figureOf(const Outline& outline, const Program& program, const std::optional<Setting>& setting) {
    return FigureBuilder(outline, program, setting).run();
}

Figure ownPart(const Figure& whole) {
    const auto isOwn = [](const Box& box) { return box.isCard() && box.owner.empty(); };
    const auto isForeign = [](const Box& box) { return box.isCard() && !box.owner.empty(); };
    std::vector<bool> isKept;
    isKept.reserve(whole.boxes.size());
    for (const Box& box : whole.boxes)
        isKept.push_back(isOwn(box));
    for (const Link& link : whole.links) {
        const Box &from = whole.boxes[link.from.box], &to = whole.boxes[link.to.box];
        if ((isOwn(from) && !isForeign(to)) || (isOwn(to) && !isForeign(from)))
            isKept[link.from.box] = isKept[link.to.box] = true;
    }
    Figure part{whole.title};
    std::vector<std::size_t> placeOf;
    for (std::size_t index = 0; index < whole.boxes.size(); ++index) {
        placeOf.push_back(part.boxes.size());
        if (isKept[index])
            part.boxes.push_back(whole.boxes[index]);
    }
    for (Link link : whole.links) {
        if (isKept[link.from.box] && isKept[link.to.box]) {
            link.from.box = placeOf[link.from.box];
            link.to.box = placeOf[link.to.box];
            part.links.push_back(std::move(link));
        }
    }
    return part;
}

} // namespace shaderbake::diagram
