// Runs the preprocessor on all settings at once, to learn which of them enter each branch.
#pragma once

#include "permute/scripts.h"
#include "permute/space.h"

namespace shaderbake {

struct BranchCondition {
    std::size_t stage, section;
    Formula entered;
    /// It stands for the way past a conditional that has no #else; `section` is the #endif.
    bool isImplied;
    /// It has an #error of its own.
    bool refuses;
    /// Its test, or one around it, was too intricate to work out. `entered` is then Never, and means nothing.
    bool isUnsolved = false;
};

/// Every branch of every stage, outer ones first. Should the conditions get too intricate, the rest are left out.
std::vector<BranchCondition> findBranchConditions(const ProgramScripts& scripts, Space& space);

} // namespace shaderbake
