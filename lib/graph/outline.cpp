#include "graph/outline.h"

#include "graph/plan.h"

namespace shaderbake::graph {

Outline outlineOf(const Plan& plan) {
    const auto expressionOf = [](const Guard& guard) {
        return guard.isNever() ? Guard::never().expression : guard.expression;
    };
    std::vector<std::size_t> placeOf(plan.order.size());
    for (std::size_t place = 0; place < plan.order.size(); ++place)
        placeOf[plan.order[place]] = place;

    Outline outline;
    for (const std::size_t index : plan.order) {
        const Node& node = plan.graph.nodes[index];
        const LiveNode& live = plan.live.nodes[index];
        outline.nodes.push_back({node.name,
                                 node.definition->name,
                                 node.stage,
                                 {},
                                 node.condition,
                                 expressionOf(live.runs),
                                 node.owner,
                                 node.isJunction});
        for (const Pin& pin : node.definition->pins)
            outline.nodes.back().pins.push_back({pin.name,
                                                 pin.type + (pin.arraySize.empty() ? "" : "[" + pin.arraySize + "]"),
                                                 pin.isInput, pin.isOutput, std::string(pin.defaultValue.text())});
        const auto addWires = [&](const std::vector<Wire>& wires, const std::vector<LiveWire>& lives) {
            for (std::size_t i = 0; i < wires.size(); ++i) {
                const Mapping& mapping = *wires[i].mapping;
                Source other = wires[i].source;
                other.node = placeOf[other.node];
                if (mapping.literal)
                    other.name = mapping.literal->text();
                outline.wires.push_back({placeOf[index], wires[i].pin, mapping.isOutput, std::move(other),
                                         mapping.from.swizzle, mapping.to.swizzle, mapping.condition,
                                         expressionOf(plan.guards.both(live.runs, lives[i].emitted))});
            }
        };
        addWires(plan.wiring.nodes[index].inputs, live.inputs);
        addWires(plan.wiring.nodes[index].outputs, live.outputs);
    }
    return outline;
}

} // namespace shaderbake::graph
