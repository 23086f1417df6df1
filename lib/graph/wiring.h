// Names resolved and types checked.
#pragma once

#include "graph/graph.h"

namespace shaderbake::graph {

/// Where a value comes from.
struct Source {
    enum class Kind { Literal, Material, World, Attribute, Global, Node };

    Kind kind = Kind::Literal;
    /// Of the parameter, attribute or Global.
    std::string name{};
    /// For Kind::Node.
    std::size_t node = 0, pin = 0;
};

/// An input mapping. For an output mapping, `source` is the Global that is written.
struct Wire {
    const Mapping* mapping;
    std::size_t pin;
    Source source;
};

struct WiredNode {
    std::vector<Wire> inputs, outputs;
};

/// A uniform or an attribute.
struct External {
    Source::Kind kind;
    std::string name, type;
    /// As in Pin.
    std::string arraySize;
    Span firstUse;

    /// Its name in GLSL.
    std::string identifier() const;
};

struct Wiring {
    /// One for each of Graph::nodes.
    std::vector<WiredNode> nodes;
    /// In order of first use.
    std::vector<External> externals;
    std::string positionGlobal;
    /// In order of first mention.
    std::vector<std::string> fragmentGlobals;
    /// From parameter to macro, for all that conditions or array sizes name, or the author bound.
    std::map<std::string, std::string> macros;
    /// Those that conditions or array sizes name, in order of first use.
    std::vector<const Condition*> conditionTests;
    std::vector<std::pair<std::string, Span>> sizeParameters;

    const External* find(Source::Kind kind, std::string_view name) const;
};

inline constexpr std::string_view positionAttribute = "inPosition";

/// Reports every fault. A mapping at fault is left out of the result.
Wiring wire(const Graph& graph, Diagnostics& diagnostics);

} // namespace shaderbake::graph
