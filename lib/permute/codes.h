#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::codes {

inline constexpr Code excludedSetting{"excluded-setting", Severity::Error, "A setting that is asked for is ruled out."};
inline constexpr Code staleUsage{"stale-usage", Severity::Warning,
                                 "A line of a usage log asks for something that the programs do not have."};
inline constexpr Code overBudget{"over-budget", Severity::Note, "A program has more permutations than the budget."};
inline constexpr Code unreachedBranch{"unreached-branch", Severity::Note,
                                      "No setting that was checked enters a branch."};

inline constexpr std::array ofPermute{&excludedSetting, &staleUsage, &overBudget, &unreachedBranch};

} // namespace shaderbake::codes
