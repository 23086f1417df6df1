#pragma once

#include "permute/branches.h"

namespace shaderbake {

struct CoverGoals {
    /// Besides every branch: every pair of values of two axes, and each value of each axis.
    bool pairs = true;
    /// Guessed values, and axes that move only on request.
    bool unusual = true;
};

/// A small set of settings that enters every branch that can be entered. The first is the one nearest the defaults,
/// and those that enter the most come early, so that a prefix is a good cover too.
std::vector<Setting> coverSettings(Space& space, std::span<const BranchCondition> branches, CoverGoals goals);

struct BranchCoverage {
    struct Branch {
        /// Its directive.
        Span where;
        /// Found by really preprocessing the settings.
        bool entered;
        /// Some setting would enter it.
        bool reachable;
        /// It is inside a branch that was not entered.
        bool isNested;
        /// Nobody knows whether it is reachable, as the conditions were too intricate.
        bool isUnsolved = false;
    };
    std::vector<Branch> branches;
};

/// Branches that only hold an #error for values nobody gave are not counted.
BranchCoverage measureCoverage(const ProgramScripts& scripts, Space& space, std::span<const BranchCondition> branches,
                               std::span<const Setting> settings);

} // namespace shaderbake
