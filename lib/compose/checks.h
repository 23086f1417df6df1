#pragma once

#include "compose/order.h"

namespace shaderbake::compose {

/// Warns of each use, in a stage's own source, of a name that one of `modules` has deprecated or removed.
void reportDeprecations(const MappedText& source, std::span<const OrderedModule> modules, Diagnostics& diagnostics);

/// Reports a '{' that the module never closes. The compiler would blame the code that follows the module instead.
void reportOpenBrackets(const Module& module, Diagnostics& diagnostics);

} // namespace shaderbake::compose
