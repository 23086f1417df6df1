#pragma once

#include "graph/outline.h"

#include <functional>

namespace shaderbake::graph {

/// A parameter that the generated code depends on through its macro.
struct Dependence {
    std::string parameter, macro;
    Span where;
};

struct Generated {
    std::vector<StageSource> stages;
    /// Those that conditions name, then those that only size arrays.
    std::vector<Dependence> tested, sizing;
    std::vector<Hazard> hazards;
    std::vector<Exclusion> exclusions;
    Outline outline;
};

/// wire -> name -> sort -> prune -> emit. Nothing if the graph has errors.
/// `inspect`, if given, sees the plan before text is written.
std::optional<Generated> generate(const Graph& graph, Diagnostics& diagnostics,
                                  const std::function<void(const Plan&)>& inspect = {});

} // namespace shaderbake::graph
