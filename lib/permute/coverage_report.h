#pragma once

#include "permute/select.h"

namespace shaderbake {

/// Each directive counts once, however many stages and programs include its file.
struct CoverageTotals {
    std::size_t entered = 0, reachable = 0, unreachable = 0;
};

/// Adds a note for each branch that no selection entered, leaving out those nested in another such.
/// Of those that cannot be reached at all, it names up to `mostUnreachable`. Nothing if no cover was made.
std::optional<CoverageTotals> reportCoverage(std::span<const Selection> selections, std::size_t mostUnreachable,
                                             Diagnostics& diagnostics);

} // namespace shaderbake
