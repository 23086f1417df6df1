// Node definitions wrapped in programs of their own, so that `check` can compile those that no material uses.
#pragma once

#include "formats/jme/definitions.h"
#include "frontend/front_end.h"

namespace shaderbake::jme {

/// One item for each of `library`, which must be complete.
std::vector<LibraryItem> wrapDefinitions(std::span<const graph::Definition* const> library, Definitions& definitions);

} // namespace shaderbake::jme
