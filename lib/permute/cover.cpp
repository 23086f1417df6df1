#include "permute/cover.h"

#include "permute/entered.h"
#include "permute/pairs.h"

#include <algorithm>
#include <set>

namespace shaderbake {
namespace {

/// An #error is how an author rules values out, so a guess must not run into one.
Formula withoutRefusedGuesses(Space& space, std::span<const BranchCondition> branches) {
    Formula allowed = space.allowed();
    for (const BranchCondition& branch : branches)
        if (branch.refuses)
            allowed = space.logic().unless(allowed, space.logic().both(branch.entered, space.guessed()));
    return allowed;
}

/// Rows are settings with axes still open. Each goal joins the first row that has room for it.
void place(Formula goal, std::vector<Setting>& rows, Space& space) {
    for (std::size_t row = 0; goal != Formula::Never; ++row) {
        if (row == rows.size())
            rows.emplace_back(space.base().size(), Logic::open);
        if (const auto choices = space.logic().satisfy(goal, rows[row], space.base())) {
            for (const auto& [axis, value] : *choices)
                rows[row][axis] = value;
            return;
        }
    }
}

} // namespace

std::vector<Setting> coverSettings(Space& space, std::span<const BranchCondition> branches, CoverGoals goals) {
    Logic& logic = space.logic();
    const Formula allowed = goals.unusual ? withoutRefusedGuesses(space, branches) : space.usual();
    const auto first = space.nearest(space.usual() != Formula::Never ? space.usual() : allowed);
    if (!first)
        return {};

    // A stage that stops at an #error hides its other faults, so such branches get rows of their own.
    Formula compiles = allowed;
    std::vector<Setting> refused;
    for (const BranchCondition& branch : branches) {
        if (const auto setting = branch.refuses ? space.nearest(logic.both(allowed, branch.entered)) : std::nullopt) {
            refused.push_back(*setting);
            compiles = logic.unless(compiles, branch.entered);
        }
    }
    std::vector<Setting> rows{*first};
    std::set<Formula> placed;
    for (auto branch = branches.rbegin(); branch != branches.rend(); ++branch) {
        if (!placed.insert(branch->entered).second)
            continue;
        const Formula goal = logic.both(compiles, branch->entered), unguessed = logic.unless(goal, space.guessed());
        // Forbidding guesses outright would decide every numeric axis, so it only chooses between the two.
        const auto nearest = space.nearest(goal);
        place(nearest && logic.holds(space.guessed(), *nearest) && unguessed != Formula::Never ? unguessed : goal, rows,
              space);
    }
    if (goals.pairs)
        coverPairs(rows, compiles, space);
    for (Setting& row : rows)
        for (std::size_t axis = 0; axis < row.size(); ++axis)
            row[axis] = row[axis] == Logic::open ? space.base()[axis] : row[axis];
    rows.insert(rows.end(), refused.begin(), refused.end());
    return rows;
}

BranchCoverage measureCoverage(const ProgramScripts& scripts, Space& space, std::span<const BranchCondition> branches,
                               std::span<const Setting> settings) {
    const Program& program = scripts.program();
    const BuiltinMacros builtins(program.dialect.version, program.dialect);
    EnteredBranches entered;
    Diagnostics ignored;
    for (std::size_t stage = 0; stage < program.stages.size(); ++stage) {
        entered.emplace_back(scripts.script(stage).sections().size());
        for (const Setting& setting : settings)
            for (const std::size_t section : scripts.preprocess(stage, setting, builtins.table(), ignored).branches)
                entered[stage][section] = true;
    }
    return describeCoverage(scripts, space, branches, entered);
}

BranchCoverage describeCoverage(const ProgramScripts& scripts, Space& space, std::span<const BranchCondition> branches,
                                const EnteredBranches& enteredByStage) {
    const Program& program = scripts.program();
    const Formula allowed = withoutRefusedGuesses(space, branches);
    std::map<std::pair<std::size_t, std::size_t>, const BranchCondition*> conditions;
    for (const BranchCondition& branch : branches)
        conditions[{branch.stage, branch.section}] = &branch;

    BranchCoverage coverage;
    for (std::size_t stage = 0; stage < program.stages.size(); ++stage) {
        const std::vector<glsl::Section>& sections = scripts.script(stage).sections();
        const std::vector<bool>& entered = enteredByStage[stage];
        std::size_t missedUntil = 0;
        for (std::size_t section = 0; section < sections.size(); ++section) {
            if (!sections[section].opensBranch())
                continue;
            const auto found = conditions.find({stage, section});
            const BranchCondition* branch = found == conditions.end() ? nullptr : found->second;
            const bool isUnsolved = !branch || branch->isUnsolved;
            const bool reachable =
                entered[section] || isUnsolved || space.logic().both(allowed, branch->entered) != Formula::Never;
            if (reachable || !branch->refuses)
                coverage.branches.push_back({scripts.script(stage).origin(sections[section]), entered[section],
                                             reachable, section < missedUntil, isUnsolved});
            if (!entered[section])
                missedUntil = std::max(missedUntil, sections[section].branchEnd);
        }
    }
    return coverage;
}

} // namespace shaderbake
