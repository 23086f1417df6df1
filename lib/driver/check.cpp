#include "driver/check.h"

#include "base/decode.h"
#include "base/errors.h"
#include "base/strings.h"
#include "driver/engine_faults.h"
#include "driver/options.h"
#include "driver/results.h"
#include "driver/unused_library.h"
#include "golden/rules.h"
#include "permute/coverage_report.h"
#include "permute/shared_budget.h"
#include "report/baseline.h"
#include "verdict/verdict.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::driver {
namespace {

Baseline readBaseline(const fs::path& path, Diagnostics& diagnostics) {
    const auto bytes = readFile(path);
    if (!bytes)
        throw UsageError(fmt::format("there is no baseline '{}'; write it with --update-baseline", path.string()));
    return {SourceFile(path.string(), path.string(), decodeText(*bytes).value_or("")), diagnostics};
}

/// Takes the known faults out of `findings`. Returns a clause for the summary.
std::string applyBaseline(Baseline known, std::vector<Diagnostic>& findings) {
    const std::size_t excused = std::erase_if(findings, [&](const Diagnostic& found) { return known.excuse(found); });
    return fmt::format("; {} in the baseline{}", countOf(excused, "known fault"),
                       known.unusedCount() > 0 ? fmt::format(", and {} no longer seen", known.unusedCount()) : "");
}

/// Whether a stage translates can depend on its being optimised; whether it is valid does not.
bool needsOptimising(const BakeOptions& options) {
    return std::ranges::any_of(options.targets, [](Target target) { return infoOf(target).isTranslated; });
}

/// A program that an engine would compile gets the engine's verdict. It is baked as well only if the user names
/// targets.
verdict::Verdict compileAll(std::span<const Selection> selections, Session& session, SharedCache* remote,
                            bool asksDriver, api::Result& result) {
    std::vector<Selection> toJudge, toBake;
    for (const Selection& selection : selections) {
        const bool isJudged = !selection.program->engineBuilds.empty();
        if (isJudged)
            toJudge.push_back(selection);
        if (!isJudged || session.settings.namesTargets)
            toBake.push_back(selection);
    }
    if (asksDriver && toJudge.empty() && !selections.empty())
        throw UsageError("--driver judges the text that an engine sends; name the engine, as with --compat jme");

    const BakeOptions& options = session.settings.bake;
    verdict::Verdict verdict = verdict::judgePrograms(
        toJudge, options, asksDriver ? verdict::Judges::BuiltInAndDriver : verdict::Judges::BuiltIn,
        session.diagnostics, session.bakeObserver());
    Cache cache = Cache::forgetful();
    recordBake(selections, bake(toBake, options, cache, session.diagnostics, session.bakeObserver(), {remote}), remote,
               result);
    result.statistics.stages += verdict.distinctStages;
    result.statistics.compiled += verdict.distinctStages;
    return verdict;
}

/// Reports the branches that were not entered. Returns clauses for the summary.
std::string reviewCoverage(std::span<const Selection> selections, const BudgetUse& budget, bool namesAllBranches,
                           Diagnostics& diagnostics) {
    std::string text;
    if (const auto coverage = reportCoverage(selections, namesAllBranches ? SIZE_MAX : 20, diagnostics))
        text += fmt::format("; branch coverage {} of {} reachable{}", coverage->entered, coverage->reachable,
                            coverage->unreachable > 0 ? fmt::format(" ({} unreachable)", coverage->unreachable) : "");
    if (budget.uncompiled > 0)
        text += fmt::format(", {} only in functions that nothing calls", budget.uncompiled);
    if (budget.kept < budget.offered)
        text += fmt::format("; --pack-budget left out {}", countOf(budget.offered - budget.kept, "permutation"));
    return text;
}

} // namespace

void check(const api::CheckRequest& request, const Context& context, api::Result& result) {
    if (request.packBudget == 0)
        throw UsageError("--pack-budget: expected a number from 1 up, not '0'");
    Session session(request, context,
                    {.load = {.thorough = true}, .mode = PermutationMode::ForCheck, .readsUsage = true});
    Settings& settings = session.settings;
    if (request.updatesBaseline && settings.baseline.empty())
        throw UsageError("--update-baseline needs --baseline FILE");
    std::optional<Baseline> known;
    if (!settings.baseline.empty() && !request.updatesBaseline)
        known = readBaseline(settings.baseline, session.diagnostics);
    // Only for its diagnostics: a fault in the rules for goldens is a fault in shaderbake.json.
    for (const Workspace::Member& member : session.workspace.members())
        golden::Rules::of(member.pack.project, session.diagnostics);
    std::optional<SharedCache> sharedCache = openRemote(request.remote);
    SharedCache* const remote = sharedCache ? &*sharedCache : nullptr;
    settings.bake.settle();
    settings.bake.keepsOutput = false;
    // A shared cache holds what builds made, which is optimised.
    if (!remote && !needsOptimising(settings.bake))
        settings.bake.compile.optimization = Optimization::None;

    std::vector<Selection> selections = session.select(PermutationMode::ForCheck);
    const bool covers = settings.permutations.value_or(PermutationMode::Cover) == PermutationMode::Cover;
    const BudgetUse budget = covers ? shareBudget(selections, request.packBudget, settings.bake.jobs) : BudgetUse{};
    const verdict::Verdict verdict = compileAll(selections, session, remote, request.asksDriver, result);

    std::string summary = "Checked " + spellCounts(result.statistics);
    if (remote)
        summary += fmt::format(" ({} from the shared cache)", result.statistics.fetched);
    if (!verdict.renderer.empty())
        summary += ", and on " + verdict.renderer;
    if (const std::size_t alone = checkUnusedLibrary(session); alone > 0)
        summary += fmt::format("; {} that no material uses", countOf(alone, "node definition"));
    summary += reviewCoverage(selections, budget, request.namesAllBranches, session.diagnostics);

    quietEngineFaults(session);
    std::vector<Diagnostic> findings = session.findings();
    if (request.updatesBaseline) {
        writeFileIfChanged(settings.baseline, writeBaseline(findings));
        known = readBaseline(settings.baseline, session.diagnostics);
    }
    if (known)
        summary += applyBaseline(std::move(*known), findings);
    session.conclude(findings, result);
    result.summary = std::move(summary);
}

} // namespace shaderbake::driver
