#pragma once

#include "permute/scripts.h"

namespace shaderbake {

/// A reported fault, with where it was found.
struct PlacedFault {
    Diagnostic* diagnostic;
    const ProgramScripts* scripts;
    std::size_t stage;
    Setting setting;
};

/// Where a missing name is declared under another switch, says so in place of any guess at a misspelling, and offers
/// the `exclude` rules. The first such fault of each program gets the rules for all of them.
void adviseOnGuardedNames(std::vector<PlacedFault> faults);

} // namespace shaderbake
