#pragma once

#include "graph/wiring.h"

namespace shaderbake::graph {

/// The nodes in the order they run: each after those it reads, and otherwise as declared.
/// `alsoAfter` gives, for each node, further nodes that it must follow. Nothing after reporting the cycles.
std::optional<std::vector<std::size_t>> sortNodes(const Graph& graph, const Wiring& wiring,
                                                  std::vector<std::vector<std::size_t>> alsoAfter,
                                                  Diagnostics& diagnostics);

} // namespace shaderbake::graph
