#include "graph/generate.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "graph/code_warnings.h"
#include "graph/emit_stage.h"
#include "graph/hazards.h"
#include "graph/sort.h"

#include <algorithm>

namespace shaderbake::graph {
namespace {

/// A node must follow those whose variables its code names.
std::vector<std::vector<std::size_t>> orderFromCode(const Graph& graph, const Naming& naming) {
    std::vector<std::vector<std::size_t>> after(graph.nodes.size());
    for (std::size_t node = 0; node < after.size(); ++node) {
        for (const auto& entry : naming.of(node).borrowed)
            for (const auto& lender : entry.second.lenders)
                if (lender.first < node)
                    after[node].push_back(lender.first);
        for (const Source& source : naming.of(node).impliedReads)
            if (source.kind == Source::Kind::Node && graph.nodes[source.node].stage == graph.nodes[node].stage)
                after[node].push_back(source.node);
    }
    return after;
}

std::optional<Generated> generateWithinLimits(const Graph& graph, Diagnostics& diagnostics,
                                              const std::function<void(const Plan&)>& inspect) {
    const std::size_t earlierErrors = diagnostics.errorCount();
    Wiring wiring = wire(graph, diagnostics);
    const CodeBook code(graph, diagnostics);
    if (diagnostics.errorCount() > earlierErrors || !std::ranges::all_of(graph.nodes, &Node::definition)) {
        sortNodes(graph, wiring, {}, diagnostics);
        return std::nullopt;
    }
    const Naming naming(graph, wiring, code);
    const auto order = sortNodes(graph, wiring, orderFromCode(graph, naming), diagnostics);
    if (!order)
        return std::nullopt;
    Guards guards(wiring.macros);
    const Liveness live = prune(graph, wiring, code, naming, *order, guards, diagnostics);

    const Plan plan{graph, wiring, code, naming, *order, live, guards};
    warnOfNodeCode(plan, diagnostics);
    if (inspect)
        inspect(plan);
    Generated result{{}, {}, {}, findHazards(plan), findExclusions(plan), outlineOf(plan)};
    for (const Stage stage : {Stage::Vertex, Stage::Fragment})
        result.stages.push_back({stage, emitStage(plan, stage)});
    for (const Condition* test : wiring.conditionTests)
        result.tested.push_back({test->name, wiring.macros.at(test->name), test->where});
    for (const auto& [parameter, where] : wiring.sizeParameters)
        result.sizing.push_back({parameter, wiring.macros.at(parameter), where});
    return result;
}

} // namespace

std::optional<Generated> generate(const Graph& graph, Diagnostics& diagnostics,
                                  const std::function<void(const Plan&)>& inspect) {
    const auto refuse = [&](const std::string& message) {
        diagnostics.report(shaderbake::codes::overLimit, graph.where, message);
        return std::nullopt;
    };
    if (graph.nodes.size() > limits::nodes)
        return refuse("this technique has more than the limit of " + countOf(limits::nodes, "node"));
    try {
        return generateWithinLimits(graph, diagnostics, inspect);
    } catch (const LogicTooLarge&) {
        return refuse("this technique's conditions are past the limit of what can be worked out");
    }
}

} // namespace shaderbake::graph
