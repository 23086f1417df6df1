#include "graph/sort.h"

#include "base/strings.h"
#include "graph/codes.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::graph {
namespace {

using Edges = std::vector<std::vector<std::size_t>>;

bool touchesGlobal(const WiredNode& node) {
    return !node.outputs.empty() ||
           std::ranges::any_of(node.inputs, [](const Wire& wire) { return wire.source.kind == Source::Kind::Global; });
}

/// A node that reads or writes a Global must not lose its turn by waiting for a producer declared later,
/// so its producers take on its place.
std::vector<std::size_t> placesOf(const Wiring& wiring, const Edges& producers) {
    std::vector<std::size_t> places(producers.size(), SIZE_MAX);
    for (std::size_t node = 0; node < producers.size(); ++node) {
        std::vector<std::size_t> toVisit(touchesGlobal(wiring.nodes[node]) ? 1 : 0, node);
        while (!toVisit.empty()) {
            const std::size_t next = toVisit.back();
            toVisit.pop_back();
            if (places[next] != SIZE_MAX)
                continue;
            places[next] = node;
            toVisit.insert(toVisit.end(), producers[next].begin(), producers[next].end());
        }
    }
    for (std::size_t node = 0; node < places.size(); ++node)
        places[node] = std::min(places[node], node);
    return places;
}

/// In `cycle` each node reads the next, and the last the first.
void reportCycle(const Graph& graph, const Wiring& wiring, std::vector<std::size_t> cycle, Diagnostics& diagnostics) {
    constexpr std::size_t mostNotes = 8;
    std::ranges::rotate(cycle, std::ranges::min_element(cycle));
    cycle.push_back(cycle.front());
    const auto linkFrom = [&](std::size_t step) {
        for (const Wire& wire : wiring.nodes[cycle[step]].inputs)
            if (wire.source.kind == Source::Kind::Node && wire.source.node == cycle[step + 1])
                return wire.mapping->where;
        return graph.nodes[cycle[step]].where;
    };
    std::vector<std::string> names;
    names.reserve(cycle.size());
    for (const std::size_t node : cycle)
        names.push_back(graph.nodes[node].title());
    Diagnostic& fault =
        diagnostics.report(codes::cycle, linkFrom(0), "these nodes form a cycle: " + join(names, " reads "));
    for (std::size_t step = 1; step + 1 < cycle.size() && step <= mostNotes; ++step)
        fault.withNote(linkFrom(step), fmt::format("{} reads {} here", names[step], names[step + 1]));
}

/// Every node that still waits has a producer that waits, so following those must come round.
void reportCycles(const Graph& graph, const Wiring& wiring, const Edges& producers,
                  const std::vector<std::size_t>& waitingFor, Diagnostics& diagnostics) {
    std::vector<bool> seen(producers.size());
    for (std::size_t start = 0; start < producers.size(); ++start) {
        std::vector<std::size_t> path;
        std::size_t node = start;
        while (waitingFor[node] > 0 && !seen[node]) {
            seen[node] = true;
            path.push_back(node);
            node =
                *std::ranges::find_if(producers[node], [&](std::size_t producer) { return waitingFor[producer] > 0; });
        }
        if (const auto entry = std::ranges::find(path, node); entry != path.end())
            reportCycle(graph, wiring, {entry, path.end()}, diagnostics);
    }
}

} // namespace

std::optional<std::vector<std::size_t>> sortNodes(const Graph& graph, const Wiring& wiring, Edges alsoAfter,
                                                  Diagnostics& diagnostics) {
    const std::size_t count = graph.nodes.size();
    Edges producers = std::move(alsoAfter), consumers(count);
    producers.resize(count);
    std::vector<std::size_t> waitingFor(count);
    for (std::size_t node = 0; node < count; ++node) {
        for (const Wire& wire : wiring.nodes[node].inputs)
            if (wire.source.kind == Source::Kind::Node &&
                graph.nodes[wire.source.node].stage == graph.nodes[node].stage)
                producers[node].push_back(wire.source.node);
        for (const std::size_t producer : producers[node])
            consumers[producer].push_back(node);
        waitingFor[node] = producers[node].size();
    }

    const std::vector<std::size_t> places = placesOf(wiring, producers);
    std::set<std::tuple<Stage, std::size_t, std::size_t>> ready;
    const auto makeReady = [&](std::size_t node) { ready.emplace(graph.nodes[node].stage, places[node], node); };
    for (std::size_t node = 0; node < count; ++node)
        if (waitingFor[node] == 0)
            makeReady(node);
    std::vector<std::size_t> order;
    while (!ready.empty()) {
        order.push_back(std::get<2>(ready.extract(ready.begin()).value()));
        for (const std::size_t consumer : consumers[order.back()])
            if (--waitingFor[consumer] == 0)
                makeReady(consumer);
    }
    if (order.size() == count)
        return order;
    reportCycles(graph, wiring, producers, waitingFor, diagnostics);
    return std::nullopt;
}

} // namespace shaderbake::graph
