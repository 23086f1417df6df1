#include "base/decode.h"
#include "base/errors.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/remote_flags.h"
#include "cli/session.h"
#include "golden/rules.h"
#include "permute/coverage_report.h"
#include "permute/shared_budget.h"
#include "report/baseline.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

/// A few minutes on two cores for the largest public packs.
constexpr std::size_t usualPackBudget = 2000;

Baseline readBaseline(const fs::path& path, Diagnostics& diagnostics) {
    const auto bytes = readFile(path);
    if (!bytes)
        throw UsageError(fmt::format("there is no baseline '{}'; write it with --update-baseline", path.string()));
    return {SourceFile(path.string(), path.string(), decodeText(*bytes).value_or("")), diagnostics};
}

class CheckCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"check", "Validate every permutation, or a cover of them, and write nothing",
                "  shaderbake check mod.zip\n"
                "  shaderbake check -I jme3-core.jar --compat jme -Werror --message-format github\n"
                "  shaderbake check --baseline known-faults.json --update-baseline"};
    }

    std::vector<Flag> flags() override {
        using enum SettingSpec::Group;
        std::vector<Flag> own{
            shared_.pathsFlag(),
            {"--all-branches", "", "Name every branch that cannot be reached, not just the first 20",
             &namesAllBranches_},
            {"--pack-budget", "N",
             fmt::format("Most permutations of all the programs of shader packs together ({})", usualPackBudget),
             &packBudget_, "Permutations"},
            {"--update-baseline", "", "Write today's faults to the --baseline file", &updatesBaseline_}};
        std::ranges::copy(remote_.flags(), std::back_inserter(own));
        return shared_.with(std::move(own), {Input, Permutations, Targets, Messages, Baseline});
    }

    ExitStatus run(const Console& console) override {
        const std::int64_t packBudget =
            packBudget_.empty() ? std::int64_t{usualPackBudget} : parseInteger(packBudget_).value_or(0);
        if (packBudget < 1)
            throw UsageError(fmt::format("--pack-budget: expected a number from 1 up, not '{}'", packBudget_));
        Session session(shared_, console, {.thorough = true});
        Settings& settings = session.settings;
        if (updatesBaseline_ && settings.baseline.empty())
            throw UsageError("--update-baseline needs --baseline FILE");
        Baseline known = settings.baseline.empty() || updatesBaseline_
                             ? Baseline()
                             : readBaseline(settings.baseline, session.diagnostics);
        for (const Workspace::Member& member : session.workspace.members())
            golden::Rules::of(member.pack.project, session.diagnostics);
        std::optional<SharedCache> remote = remote_.open();
        // Whether a stage translates can depend on its being optimised; whether it is valid does not.
        // A shared cache holds what builds made, which is optimised.
        if (!remote && !settings.bake.wants(Target::Msl) && !settings.bake.wants(Target::Hlsl))
            settings.bake.compile.optimization = Optimization::None;

        std::vector<Selection> selections = session.select(PermutationMode::ForCheck);
        const bool covers = settings.permutations.value_or(PermutationMode::Cover) == PermutationMode::Cover;
        const BudgetUse budget =
            covers ? shareBudget(selections, static_cast<std::size_t>(packBudget), settings.bake.jobs) : BudgetUse{};
        Cache cache = Cache::forgetful();
        const BakeResult result = bake(selections, settings.bake, cache, session.diagnostics, session.observer(),
                                       {remote ? &*remote : nullptr});
        std::string summary = fmt::format("Checked {}, {}", countSelected(selections),
                                          countOf(result.build.jobs.size(), "distinct stage"));
        if (remote)
            summary += fmt::format(" ({} from the shared cache)", result.fetched);
        if (const auto coverage = reportCoverage(selections, namesAllBranches_ ? SIZE_MAX : 20, session.diagnostics))
            summary +=
                fmt::format("; branch coverage {} of {} reachable{}", coverage->entered, coverage->reachable,
                            coverage->unreachable > 0 ? fmt::format(" ({} unreachable)", coverage->unreachable) : "");
        if (budget.uncompiled > 0)
            summary += fmt::format(", {} only in functions that nothing calls", budget.uncompiled);
        if (budget.kept < budget.offered)
            summary += fmt::format("; --pack-budget left out {}", countOf(budget.offered - budget.kept, "permutation"));

        std::vector<Diagnostic> findings = session.findings();
        if (updatesBaseline_) {
            writeFileIfChanged(settings.baseline, writeBaseline(findings));
            known = readBaseline(settings.baseline, session.diagnostics);
        }
        const std::size_t excused =
            std::erase_if(findings, [&](const Diagnostic& finding) { return known.excuse(finding); });
        if (!settings.baseline.empty())
            summary +=
                fmt::format("; {} in the baseline{}", countOf(excused, "known fault"),
                            known.unusedCount() > 0 ? fmt::format(", and {} no longer seen", known.unusedCount()) : "");
        const bool passed = session.report(findings, true);
        if (remote && !remote->warning().empty())
            announce(console, "warning", remote->warning());
        session.summarize(summary);
        return passed ? ExitStatus::Success : ExitStatus::InputErrors;
    }

private:
    SharedFlags shared_;
    RemoteFlags remote_;
    std::string packBudget_;
    bool namesAllBranches_ = false, updatesBaseline_ = false;
};

} // namespace

std::unique_ptr<Command> checkCommand() {
    return std::make_unique<CheckCommand>();
}

} // namespace shaderbake::cli
