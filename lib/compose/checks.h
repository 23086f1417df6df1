#pragma once

#include "compose/order.h"

namespace shaderbake::compose {

/// Warns of each use, in a stage's own source, of a name that one of `modules` has given up.
void reportDeprecations(const MappedText& source, std::span<const OrderedModule> modules, Diagnostics& diagnostics);

/// A compiler would notice a bracket left open only in the code that follows, which is somebody else's.
void reportOpenBrackets(const Module& module, Diagnostics& diagnostics);

} // namespace shaderbake::compose
