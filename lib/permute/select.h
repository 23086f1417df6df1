// Which permutations of a program to bake or check.
#pragma once

#include "permute/cover.h"

namespace shaderbake {

enum class PermutationMode {
    /// All up to the budget; past it, the defaults and what presets need.
    ForBuild,
    /// All up to the budget; past it, a cover.
    ForCheck,
    All,
    Used,
    Default,
    Cover,
    /// The few that enter every branch with the values that were given: for golden files and contact sheets.
    Sample,
    /// The defaults with the pins, and no other even if that is ruled out.
    Exact,
};

struct SelectionRequest {
    PermutationMode mode = PermutationMode::ForBuild;
    /// For each program. It also cuts a cover short.
    std::size_t budget = 4096;
};

struct Selection {
    const Program* program = nullptr;
    /// Those with the fewest changes first, so that the first to show a fault is the simplest.
    std::vector<Setting> settings{};
    /// A setting with a fault has no simpler one that was left out.
    bool isExhaustive = false;
    /// If a cover was made.
    std::optional<BranchCoverage> coverage{};
};

/// Adds to the program's axes the values that its presets give.
void adoptPresetValues(Program& program);

/// What a preset sets, on top of the defaults and under the pins.
Setting settingOf(const Preset& preset, const Program& program);

/// Whether this mode is meant to enter branches that no given value does. If so, call addComparedValues first.
bool entersGuessedBranches(const Program& program, PermutationMode mode);

/// Also reports the program's hazards, which are decided on their conditions.
Selection selectPermutations(const Program& program, SelectionRequest request, Diagnostics& diagnostics);

/// Gives a diagnostic the words for a setting that shows it, and the flags that give that setting.
void attachSetting(Diagnostic& diagnostic, const Program& program, const Setting& setting);

} // namespace shaderbake
