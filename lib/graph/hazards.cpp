#include "graph/hazards.h"

#include "base/strings.h"
#include "glsl/types.h"
#include "graph/codes.h"
#include "graph/definite_assignment.h"
#include "graph/wire_types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {
namespace {

std::vector<std::uint32_t> componentsWritten(const Wire& wire, const Pin& pin) {
    if (!wire.mapping->to.swizzle.empty())
        return componentsOf(wire.mapping->to.swizzle).value();
    std::vector<std::uint32_t> all{0, 1, 2, 3};
    all.resize(glsl::ValueType::parse(pin.type).value_or(glsl::ValueType{}).rows);
    return all;
}

/// When some component that `wanted` would give comes from no active mapping.
Guard leftWithout(const Plan& plan, std::size_t node, const Wire& wanted) {
    const Pin& pin = plan.pin(node, wanted.pin);
    const std::vector<Wire>& wires = plan.wiring.nodes[node].inputs;
    Guard lacking = Guard::never();
    for (const std::uint32_t component : componentsWritten(wanted, pin)) {
        Guard fed = Guard::never();
        for (std::size_t i = 0; i < wires.size(); ++i)
            if (wires[i].pin == wanted.pin && std::ranges::count(componentsWritten(wires[i], pin), component) > 0)
                fed = plan.guards.either(fed, plan.live.nodes[node].inputs[i].active);
        lacking = plan.guards.either(lacking, plan.guards.negate(fed));
    }
    return lacking;
}

Diagnostic faultAt(const Code& code, Span where, std::string message) {
    return {&code, code.severity, Location::of(where), std::move(message)};
}

void findPinHazards(const Plan& plan, std::size_t index, std::size_t pinIndex, std::vector<Hazard>& hazards) {
    Guards& guards = plan.guards;
    const Node& node = plan.graph.nodes[index];
    const Pin& pin = plan.pin(index, pinIndex);
    const LivePin& live = plan.live.nodes[index].pins[pinIndex];
    const Guard read = guards.both(plan.live.nodes[index].runs, live.read);
    const std::string name = fmt::format("{}.{}", node.name, pin.name);
    if (glsl::isSamplerType(pin.type)) {
        if (!read.isNever() && std::ranges::count(plan.wiring.nodes[index].inputs, pinIndex, &Wire::pin) == 0)
            hazards.push_back({read.expression,
                               faultAt(codes::badMapping, node.where,
                                       fmt::format("sampler '{}' is read, but no mapping feeds it", name))
                                   .withHelp(fmt::format("add '{} = MatParam.<texture>' to InputMappings", pin.name))});
        return;
    }

    if (!guards.logic().implies(read.formula, live.fed.formula) &&
        std::ranges::all_of(plan.code.of(node), [&](const NodeCode& code) {
            return isWrittenBeforeRead(code, pin, pinIndex, live.isTaken);
        }))
        return;

    Guard unfed = guards.both(read, guards.negate(live.fed));
    Span where = node.where;
    for (const Wire& wire : plan.wiring.nodes[index].inputs) {
        where = wire.pin == pinIndex ? wire.mapping->where : where;
        if (wire.pin != pinIndex || wire.source.kind != Source::Kind::Node)
            continue;
        const Node& producer = plan.graph.nodes[wire.source.node];
        const Guard stranded =
            guards.both(guards.both(read, guards.of(wire.mapping->condition)), leftWithout(plan, index, wire));
        if (stranded.isNever())
            continue;
        unfed = guards.both(unfed, guards.negate(stranded));
        // Across stages the engine compiles it, and reads a varying that was never written.
        const bool isError = producer.stage == node.stage;
        const std::string condition = producer.condition.spell();
        Diagnostic fault = faultAt(
            isError ? codes::producerOff : codes::unfedInput, wire.mapping->where,
            fmt::format("'{}' {} when node '{}' is off", name, isError ? "has no value" : "is zero", producer.name));
        fault.withNote(producer.condition.where, fmt::format("'{}' runs only with {}", producer.name, condition))
            .withHelp(fmt::format(
                "give '{}' a default, add a mapping before this one to fall back on, or give '{}' the condition {}",
                pin.name, node.name, condition));
        hazards.push_back({stranded.expression, std::move(fault)});
    }
    if (!unfed.isNever())
        hazards.push_back(
            {unfed.expression,
             faultAt(codes::unfedInput, where, fmt::format("'{}' is read while no mapping feeds it, and is zero", name))
                 .withHelp(fmt::format("map it, or give '{}' a default in {}", pin.name, node.definition->path))});
}

} // namespace

std::vector<Hazard> findHazards(const Plan& plan) {
    std::vector<Hazard> hazards;
    for (const std::size_t node : plan.order)
        for (std::size_t pin = 0; pin < plan.live.nodes[node].pins.size(); ++pin)
            if (!plan.live.nodes[node].pins[pin].read.isNever() && plan.pin(node, pin).defaultValue.empty())
                findPinHazards(plan, node, pin, hazards);
    return hazards;
}

std::vector<Exclusion> findExclusions(const Plan& plan) {
    std::vector<Exclusion> exclusions;
    for (const std::size_t node : plan.order) {
        const LiveNode& live = plan.live.nodes[node];
        for (std::size_t index = 0; index < live.pins.size(); ++index) {
            const Pin& pin = plan.pin(node, index);
            if (pin.arraySize.empty() || isDigit(pin.arraySize[0]))
                continue;
            Guards& guards = plan.guards;
            const Guard used = guards.both(live.runs, pin.isOutput ? Guard{} : live.pins[index].read);
            const Guard sizeless = guards.both(used, guards.negate(guards.of(Condition::isSet(pin.arraySize))));
            if (!sizeless.isNever())
                exclusions.push_back({sizeless.expression,
                                      fmt::format("{} must be set, as it is the size of '{}.{}'", pin.arraySize,
                                                  plan.graph.nodes[node].name, pin.name),
                                      plan.graph.nodes[node].where});
        }
    }
    return exclusions;
}

} // namespace shaderbake::graph
