#pragma once

#include "graph/plan.h"

namespace shaderbake::graph {

/// Warns of code, in nodes that run, which compiles but does not do what the graph suggests.
void warnOfNodeCode(const Plan& plan, Diagnostics& diagnostics);

} // namespace shaderbake::graph
