#include "graph/code_warnings.h"

#include "graph/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {
namespace {

bool mentionsPin(const Plan& plan, std::size_t node, std::size_t pin, Mention::Kind kind) {
    return std::ranges::any_of(plan.code.of(plan.graph.nodes[node]), [&](const NodeCode& code) {
        return std::ranges::any_of(code.mentions,
                                   [&](const Mention& mention) { return mention.kind == kind && mention.pin == pin; });
    });
}

void warnOfInputTests(const Plan& plan, std::size_t node, Diagnostics& diagnostics) {
    for (const Wire& wire : plan.wiring.nodes[node].inputs)
        if (wire.mapping->condition.isAlways() && mentionsPin(plan, node, wire.pin, Mention::Kind::PinTest))
            diagnostics
                .report(codes::ifdefInput, wire.mapping->where,
                        fmt::format(
                            "'#ifdef {}' is true here; jMonkeyEngine makes it false for a mapping with no condition",
                            plan.pin(node, wire.pin).name))
                .withHelp("give the mapping a condition for the same picture in both");
}

void warnOfUnsetOutputs(const Plan& plan, std::size_t node, Diagnostics& diagnostics) {
    for (std::size_t index = 0; index < plan.live.nodes[node].pins.size(); ++index)
        if (const Pin& pin = plan.pin(node, index); !pin.isInput && plan.live.nodes[node].pins[index].isTaken &&
                                                    !mentionsPin(plan, node, index, Mention::Kind::Pin))
            diagnostics.report(codes::unsetOutput, pin.where,
                               fmt::format("output '{}' is read, but the code of '{}' never sets it", pin.name,
                                           plan.graph.nodes[node].definition->name));
}

/// Within one material that is the engine's rule, and its author sees all that is skipped.
void warnOfReturn(const Plan& plan, std::size_t position, Diagnostics& diagnostics) {
    const Node& node = plan.graph.nodes[plan.order[position]];
    for (const NodeCode& code : plan.code.of(node)) {
        if (!code.returnsEarly)
            continue;
        const auto later = plan.order.subspan(position + 1);
        const auto skipped = std::ranges::find_if(later, [&](std::size_t index) {
            const Node& other = plan.graph.nodes[index];
            return other.stage == node.stage && other.scope != node.scope && !other.isJunction &&
                   !plan.live.nodes[index].runs.isNever();
        });
        if (skipped == later.end())
            return;
        const glsl::Tokens body = code.script.tokens().subspan(code.inlineMain ? code.inlineMain->open : 0);
        diagnostics
            .report(codes::earlyReturn, code.script.origin(*std::ranges::find(body, "return", &glsl::Token::text)),
                    "this return leaves the whole shader, so the nodes of the domain do not run")
            .withHelp("use if and else, or move the code into a function of its own");
    }
}

} // namespace

void warnOfNodeCode(const Plan& plan, Diagnostics& diagnostics) {
    for (std::size_t position = 0; position < plan.order.size(); ++position) {
        const std::size_t node = plan.order[position];
        if (plan.live.nodes[node].runs.isNever() || plan.graph.nodes[node].isJunction)
            continue;
        warnOfInputTests(plan, node, diagnostics);
        warnOfUnsetOutputs(plan, node, diagnostics);
        warnOfReturn(plan, position, diagnostics);
    }
}

} // namespace shaderbake::graph
