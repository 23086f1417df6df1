#pragma once

#include "verdict/build_cases.h"

namespace shaderbake::verdict {

/// A distinct combination of judged stages.
struct LinkedCase {
    const BuildCases* build;
    const BuildCases::Case* first;
    bool hasErrors = false;
    Diagnostics faults{};

    const JudgedStage& stage(std::size_t index) const {
        return build->judged[build->views[first->views[index]].judged];
    }
    /// Fills in `faults` and `hasErrors`, which counts those of the stages too.
    void link();
};

/// The builds' stages must have been judged.
std::vector<LinkedCase> distinctCases(const std::deque<BuildCases>& builds);

} // namespace shaderbake::verdict
