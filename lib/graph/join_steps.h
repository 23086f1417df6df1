// What the steps of a join share.
#pragma once

#include "graph/join.h"

namespace shaderbake::graph {

/// Scope 0 is the material, the middlewares follow in order, and the last is the domain.
struct JoinState {
    const Surroundings& around;
    Diagnostics& diagnostics;
    Joined joined{};
    /// Nodes as written, and then junctions. Adding one moves no other.
    std::deque<Node> nodes{};

    std::size_t domainScope() const { return around.middlewares.size() + 1; }
    /// Null for the material.
    const Part* partOf(std::size_t scope) const;
    /// Returns its index.
    std::size_t addJunction(const std::string& space, Pin variable, Stage stage);
    /// Makes an output mapping of node `writer` into an input mapping of a junction.
    void feed(std::size_t junction, std::size_t writer, Mapping mapping);
    Diagnostic& addGap(std::size_t node, const Mapping& mapping, const Code& code, std::string message);
};

/// Resolves every `Domain.x`.
void joinInterface(JoinState& state);

/// Resolves every `Attr.x`: to what a middleware wrote, the mesh's attribute, or a default.
void joinAttributes(JoinState& state);

} // namespace shaderbake::graph
