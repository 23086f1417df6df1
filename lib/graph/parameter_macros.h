#pragma once

#include "graph/wiring.h"

namespace shaderbake::graph {

/// Checks the parameters that conditions and array sizes name, and gives each a macro.
void bindMacros(const Graph& graph, Wiring& wiring, Diagnostics& diagnostics);

} // namespace shaderbake::graph
