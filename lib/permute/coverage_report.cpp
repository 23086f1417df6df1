#include "permute/coverage_report.h"

#include "base/strings.h"
#include "permute/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {

std::optional<CoverageTotals> reportCoverage(std::span<const Selection> selections, std::size_t mostUnreachable,
                                             Diagnostics& diagnostics) {
    if (std::ranges::none_of(selections, [](const Selection& selection) { return selection.coverage.has_value(); }))
        return std::nullopt;
    // The pack's own files before those of archives, so that a cap on the notes spares them.
    std::map<std::tuple<bool, std::string_view, std::uint32_t>, BranchCoverage::Branch> merged;
    for (const Selection& selection : selections) {
        for (const BranchCoverage::Branch& branch :
             selection.coverage ? std::span(selection.coverage->branches) : std::span<const BranchCoverage::Branch>()) {
            const std::string_view file = branch.where.file ? std::string_view(branch.where.file->display()) : "";
            BranchCoverage::Branch& all =
                merged.try_emplace({file.find("!/") != std::string_view::npos, file, branch.where.offset}, branch)
                    .first->second;
            all = {all.where, all.entered || branch.entered, all.reachable || branch.reachable,
                   all.isNested && branch.isNested, all.isUnsolved || branch.isUnsolved};
        }
    }

    CoverageTotals totals;
    std::size_t named = 0;
    for (const auto& [place, branch] : merged) {
        totals.entered += branch.entered ? 1 : 0;
        ++(branch.reachable ? totals.reachable : totals.unreachable);
        if (branch.entered || branch.isNested || (!branch.reachable && named++ >= mostUnreachable))
            continue;
        const std::string line = Location::of(branch.where).excerpt;
        const std::string_view why = branch.isUnsolved  ? ", as the conditions are too intricate to work out"
                                     : branch.reachable ? " within the budget"
                                                        : ", as no setting enters it";
        diagnostics.report(codes::unreachedBranch, branch.where, fmt::format("not reached{}: {}", why, trim(line)));
    }
    if (named > mostUnreachable)
        diagnostics.report(codes::unreachedBranch, Location{},
                           fmt::format("--all-branches names {} more that no setting enters", named - mostUnreachable));
    return totals;
}

} // namespace shaderbake
