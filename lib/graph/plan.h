#pragma once

#include "graph/prune.h"

namespace shaderbake::graph {

/// All that is known about a sound graph before any text is written.
struct Plan {
    const Graph& graph;
    const Wiring& wiring;
    const CodeBook& code;
    const Naming& naming;
    std::span<const std::size_t> order;
    const Liveness& live;
    Guards& guards;

    const Pin& pin(std::size_t node, std::size_t index) const { return graph.nodes[node].definition->pins[index]; }
    /// An array's size as GLSL: digits or a macro.
    std::string sizeOf(const std::string& arraySize) const {
        const auto macro = wiring.macros.find(arraySize);
        return macro == wiring.macros.end() ? arraySize : macro->second;
    }
    std::string brackets(const std::string& arraySize) const {
        return arraySize.empty() ? "" : "[" + sizeOf(arraySize) + "]";
    }
};

} // namespace shaderbake::graph
