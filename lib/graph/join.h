// A material, a domain and middlewares, rewritten as one plain graph for one signature.
//
// Each variable that passes between them (`Domain.x`, or an `Attr.x` that is rewritten or absent) becomes a junction:
// a node with one pin and no code, fed by the mappings that write the variable. Defaults, conditional writes, varyings
// and pruning then follow from the rules for any other node.
#pragma once

#include "graph/graph.h"

#include <deque>

namespace shaderbake::graph {

/// A domain or a middleware. Its variables are Pins, of which only name, type, default and place count.
struct Part {
    bool isDomain = false;
    std::string name{}, path{}, documentation{};
    std::vector<Pin> attributes{}, provides{}, accepts{}, targets{};
    std::vector<Node> nodes{};
    Span where{};

    /// "domain 'Flat'".
    std::string title() const;
};

/// What a renderer draws with, and into.
struct Signature {
    std::string name{};
    /// Nothing stands for all that are wanted.
    std::optional<std::vector<Pin>> attributes{}, targets{};
    Span where{};
};

struct Surroundings {
    Signature signature{};
    /// Null for a material that writes position and targets itself.
    const Part* domain = nullptr;
    /// In the order they run.
    std::vector<const Part*> middlewares{};
    /// Every domain that the material is baked for. A name that one of them knows is no typing mistake.
    std::vector<const Part*> knownDomains{};
};

struct Joined {
    /// A mapping with nothing behind it, which is a fault only in the settings where its value is needed.
    struct Gap {
        std::size_t node;
        Span mapping;
        Diagnostic fault;
    };

    Graph graph{};
    /// The graph points into these.
    std::deque<Definition> junctions{};
    std::vector<Gap> gaps{};
};

/// `material` must have the parameters of all the parts. Nothing after reporting faults.
std::optional<Joined> joinGraphs(Graph material, const Surroundings& surroundings, Diagnostics& diagnostics);

struct Plan;
/// The gaps that pruning has left, given the plan of `joined.graph`.
std::vector<Hazard> findLiveGaps(const Joined& joined, const Plan& plan);

} // namespace shaderbake::graph
