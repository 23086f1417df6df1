#pragma once

#include "graph/node_code.h"

namespace shaderbake::graph {

/// Whether the value that a pin has on entry cannot matter, because on every way through main each component is written
/// before it is read. With `isReadAfterwards`, the end of main reads them all. False where it cannot tell.
bool isWrittenBeforeRead(const NodeCode& code, const Pin& pin, std::size_t pinIndex, bool isReadAfterwards);

} // namespace shaderbake::graph
