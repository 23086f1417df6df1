#pragma once

#include "permute/cover.h"

namespace shaderbake {

/// By stage, then by section.
using EnteredBranches = std::vector<std::vector<bool>>;

/// measureCoverage, for a caller that has preprocessed the settings itself.
BranchCoverage describeCoverage(const ProgramScripts& scripts, Space& space, std::span<const BranchCondition> branches,
                                const EnteredBranches& enteredByStage);

} // namespace shaderbake
