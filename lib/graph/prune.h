// Works out, for every node, pin, wire and declaration, the settings in which it is needed.
#pragma once

#include "graph/guards.h"
#include "graph/naming.h"

namespace shaderbake::graph {

struct LivePin {
    /// Some mapping feeds it: what `#ifdef pin` means.
    Guard fed = Guard::never();
    /// Its value on entry is read, by the code or by whoever reads it as an output. Assumes that the node runs.
    Guard read = Guard::never();
    /// The fragment stage reads it.
    Guard varying = Guard::never();
    /// Another node or a Global takes it.
    bool isTaken = false;
};

struct LiveWire {
    /// Its condition holds, and its producer's.
    Guard active{};
    /// It is emitted. Assumes that the node runs.
    Guard emitted = Guard::never();
};

struct LiveNode {
    Guard runs = Guard::never();
    std::vector<LivePin> pins{};
    /// As in WiredNode.
    std::vector<LiveWire> inputs{}, outputs{};
};

struct Liveness {
    std::vector<LiveNode> nodes;
    /// For each stage, one for each of Wiring::externals.
    std::map<Stage, std::vector<Formula>> externals;
    /// For each stage, in order of emission.
    std::map<Stage, std::vector<const Library*>> libraries;
};

Liveness prune(const Graph& graph, const Wiring& wiring, const CodeBook& code, const Naming& naming,
               std::span<const std::size_t> order, Guards& guards, Diagnostics& diagnostics);

} // namespace shaderbake::graph
