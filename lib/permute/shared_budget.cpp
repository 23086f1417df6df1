#include "permute/shared_budget.h"

#include "base/parallel.h"
#include "glsl/repairs.h"
#include "permute/entered.h"

#include <algorithm>
#include <memory>

namespace shaderbake {
namespace {

/// A directive in an author's file, however many stages include it.
using Place = std::pair<const SourceFile*, std::uint32_t>;

enum class Tier { First, NewToPack, Preset, NewToProgram, Rest };

struct Candidate {
    Tier tier = Tier::Rest;
    /// Programs take turns within a tier.
    std::size_t turn = 0;
    /// Indices into Sharer::branches.
    std::vector<std::uint32_t> enters{};
    bool isKept = false;
};

/// One program's part.
struct Sharer {
    explicit Sharer(Selection& own)
        : selection(own), scripts(*own.program, ignored), space(*own.program),
          branches(findBranchConditions(scripts, space)), candidates(own.settings.size()) {
        for (std::size_t row = 0; row < candidates.size(); ++row)
            for (std::uint32_t branch = 0; branch < branches.size(); ++branch)
                if (space.logic().holds(branches[branch].entered, selection.settings[row]))
                    candidates[row].enters.push_back(branch);
    }

    Place placeOf(std::size_t stage, std::size_t section) const {
        const Span where = scripts.script(stage).origin(scripts.script(stage).sections()[section]);
        return {where.file, where.offset};
    }

    /// Raises to `tier` the candidate that enters the most branches which are not yet `entered`. False if none does.
    bool raiseBest(Tier tier, std::size_t turn, std::vector<char>& entered) {
        Candidate* best = nullptr;
        std::ptrdiff_t most = 0;
        for (Candidate& candidate : candidates) {
            const auto gain =
                std::ranges::count_if(candidate.enters, [&](std::uint32_t b) { return !entered[ids[b]]; });
            if (gain > most)
                std::tie(best, most) = std::pair(&candidate, gain);
        }
        if (best)
            raise(*best, tier, turn, entered);
        return best != nullptr;
    }

    void raise(Candidate& candidate, Tier tier, std::size_t turn, std::vector<char>& entered) const {
        if (tier < candidate.tier)
            std::tie(candidate.tier, candidate.turn) = std::pair(tier, turn);
        for (const std::uint32_t branch : candidate.enters)
            entered[ids[branch]] = 1;
    }

    /// `shift` makes programs that are nearly the same start on different ones of the rest.
    void rankOwn(std::size_t idCount, std::size_t shift) {
        std::vector<char> entered(idCount);
        const Program& program = *selection.program;
        for (std::size_t turn = 0; turn < program.presets.size(); ++turn)
            if (const auto row = std::ranges::find(selection.settings, settingOf(program.presets[turn], program));
                row != selection.settings.end())
                raise(candidates[static_cast<std::size_t>(row - selection.settings.begin())], Tier::Preset, turn,
                      entered);
        for (Candidate& candidate : candidates)
            if (candidate.tier != Tier::Rest)
                raise(candidate, Tier::Rest, 0, entered);
        for (std::size_t turn = 0; raiseBest(Tier::NewToProgram, turn, entered);)
            ++turn;
        for (std::size_t row = 0, turn = 0; row < candidates.size(); ++row)
            if (Candidate& candidate = candidates[(row + shift) % candidates.size()]; candidate.tier == Tier::Rest)
                candidate.turn = turn++;
    }

    /// By really preprocessing what is kept. Returns each branch that was entered, and whether it reached a compiler.
    std::map<Place, bool> keepAndMeasure() {
        std::vector<Setting> kept;
        for (std::size_t row = 0; row < candidates.size(); ++row)
            if (candidates[row].isKept)
                kept.push_back(std::move(selection.settings[row]));
        selection.settings = std::move(kept);

        const Program& program = *selection.program;
        const BuiltinMacros builtins(program.dialect.version, program.dialect);
        std::map<Place, bool> compiled;
        EnteredBranches entered;
        for (std::size_t stage = 0; stage < program.stages.size(); ++stage) {
            const std::vector<glsl::Section>& sections = scripts.script(stage).sections();
            std::vector<bool>& ofStage = entered.emplace_back(sections.size());
            std::vector<bool> isLive(sections.size());
            for (const Setting& setting : selection.settings) {
                glsl::Preprocessed result = scripts.preprocess(stage, setting, builtins.table(), ignored);
                const auto dropped = glsl::repair(result, program.dialect.repairs, program.stages[stage].fallbacks);
                for (const std::size_t section : result.branches) {
                    const std::uint32_t offset = sections[section].tokens[0].offset;
                    const auto around = std::ranges::lower_bound(dropped, offset, {}, &glsl::TextRange::end);
                    ofStage[section] = true;
                    isLive[section] = isLive[section] || around == dropped.end() || offset < around->begin;
                }
            }
            for (std::size_t section = 0; section < sections.size(); ++section)
                if (ofStage[section])
                    compiled[placeOf(stage, section)] |= isLive[section];
        }
        selection.coverage = describeCoverage(scripts, space, branches, entered);
        return compiled;
    }

    Selection& selection;
    Diagnostics ignored;
    ProgramScripts scripts;
    Space space;
    std::vector<BranchCondition> branches;
    /// For each branch, a number that it has in every program.
    std::vector<std::size_t> ids;
    std::vector<Candidate> candidates;
};

using Sharers = std::vector<std::unique_ptr<Sharer>>;

void rankCandidates(const Sharers& sharers, unsigned threads) {
    std::map<Place, std::size_t> ids;
    for (const auto& sharer : sharers)
        for (const BranchCondition& branch : sharer->branches)
            sharer->ids.push_back(
                ids.try_emplace(sharer->placeOf(branch.stage, branch.section), ids.size()).first->second);
    std::vector<char> entered(ids.size());
    std::vector<Sharer*> gaining;
    for (const auto& sharer : sharers) {
        sharer->raise(sharer->candidates[0], Tier::First, 0, entered);
        gaining.push_back(sharer.get());
    }
    for (std::size_t turn = 0; !gaining.empty(); ++turn)
        for (Sharer* sharer : std::exchange(gaining, {}))
            if (sharer->raiseBest(Tier::NewToPack, turn, entered))
                gaining.push_back(sharer);
    parallelFor(sharers.size(), threads, [&](std::size_t i) { sharers[i]->rankOwn(ids.size(), i); });
}

} // namespace

BudgetUse shareBudget(std::span<Selection> selections, std::size_t budget, unsigned threads) {
    Sharers sharers(selections.size());
    parallelFor(selections.size(), threads, [&](std::size_t i) {
        if (selections[i].program->selection.sharesBudget && !selections[i].settings.empty())
            sharers[i] = std::make_unique<Sharer>(selections[i]);
    });
    std::erase(sharers, nullptr);
    rankCandidates(sharers, threads);

    std::vector<Candidate*> all;
    for (const auto& sharer : sharers)
        for (Candidate& candidate : sharer->candidates)
            all.push_back(&candidate);
    std::ranges::stable_sort(all, {}, [](const Candidate* c) { return std::pair(c->tier, c->turn); });
    BudgetUse use{std::clamp(budget, sharers.size(), all.size()), all.size()};
    for (Candidate* candidate : std::span(all).first(use.kept))
        candidate->isKept = true;

    std::vector<std::map<Place, bool>> measured(sharers.size());
    parallelFor(sharers.size(), threads, [&](std::size_t i) { measured[i] = sharers[i]->keepAndMeasure(); });
    std::map<Place, bool> compiled;
    for (const auto& ofProgram : measured)
        for (const auto& [place, isLive] : ofProgram)
            compiled[place] |= isLive;
    use.uncompiled =
        static_cast<std::size_t>(std::ranges::count_if(compiled, [](const auto& one) { return !one.second; }));
    return use;
}

} // namespace shaderbake
