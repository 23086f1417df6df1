// A resolved graph as plain values, for drawing it.
#pragma once

#include "graph/wiring.h"

namespace shaderbake::graph {

struct Outline {
    struct Pin {
        std::string name, type;
        bool isInput, isOutput;
        /// As GLSL; empty for none.
        std::string defaultValue;
    };
    struct Node {
        std::string name, definition;
        Stage stage;
        std::vector<Pin> pins;
        /// What the author wrote, and when it runs after pruning. The tests name parameters.
        Condition condition, runs;
        /// As in graph::Node.
        std::string owner;
        bool isJunction;
    };
    /// Into a node's pin or, for an output mapping, out of it.
    struct Wire {
        std::size_t node, pin;
        bool isOutput;
        /// The other end. For a literal, `name` is its text.
        Source other;
        std::string fromSwizzle, toSwizzle;
        /// What the author wrote, and when the value really flows.
        Condition condition, flows;
    };

    /// In the order they run.
    std::vector<Node> nodes;
    std::vector<Wire> wires;
};

struct Plan;
Outline outlineOf(const Plan& plan);

} // namespace shaderbake::graph
