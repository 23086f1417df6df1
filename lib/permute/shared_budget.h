// Programs that are built from the same includes have mostly the same branches, so one budget can serve them all.
#pragma once

#include "permute/select.h"

namespace shaderbake {

struct BudgetUse {
    /// Permutations of the programs that share the budget.
    std::size_t kept = 0, offered = 0;
    /// Branches that were entered only inside functions that the engine drops, and so were never compiled.
    std::size_t uncompiled = 0;
};

/// Cuts the selections of programs that share a budget down to `budget` permutations in all, and measures
/// their coverage. It keeps, in this order: each program's first, whatever the budget; those that enter a branch which
/// no program has entered; the presets; those that enter a branch which their own program has not; the rest.
BudgetUse shareBudget(std::span<Selection> selections, std::size_t budget, unsigned threads);

} // namespace shaderbake
