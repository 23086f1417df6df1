#pragma once

#include "graph/plan.h"

namespace shaderbake::graph {

/// GLSL 1.50 with no #version line: interface, libraries, helpers, main.
MappedText emitStage(const Plan& plan, Stage stage);

} // namespace shaderbake::graph
