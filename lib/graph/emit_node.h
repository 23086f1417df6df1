#pragma once

#include "graph/node_text.h"

namespace shaderbake::graph {

/// One node in full: its code, with its pins declared, fed and passed on. All of it belongs under the node's guard.
NodeText emitNode(const Plan& plan, std::size_t node);

/// Whether a pin is itself the varying that takes it to the fragment stage, and so is declared with the interface.
bool isVarying(const Plan& plan, std::size_t node, std::size_t pin);

} // namespace shaderbake::graph
