#include "bake/faults.h"

#include "bake/codes.h"
#include "permute/shrink.h"

#include <algorithm>
#include <numeric>

namespace shaderbake {
namespace {

/// Each costs some compiles. Past this many, a pack's author has enough to go on with.
constexpr std::size_t mostShrunk = 64;

struct Finding {
    const Fault* fault;
    std::set<std::string> programs{};
    Setting setting{};
    std::unique_ptr<Space> space{};
    std::optional<Shrinker> shrinker{};
};

std::size_t changesIn(const Fault& fault) {
    return countChanges(fault.selection->program->axes, fault.selection->settings[fault.setting]);
}

bool hasGuess(const Program& program, const Setting& setting) {
    for (std::size_t axis = 0; axis < setting.size(); ++axis)
        if (program.axes[axis].values[setting[axis]].isGuess)
            return true;
    return false;
}

std::vector<Finding> distinctFaults(std::span<const Compilation> compilations) {
    std::vector<Finding> findings;
    std::unordered_map<std::string, std::size_t> byIdentity;
    for (const Compilation& compilation : compilations) {
        for (const Fault& fault : compilation.faults) {
            const auto [entry, isNew] = byIdentity.try_emplace(fault.diagnostic.identity(), findings.size());
            Finding& finding = isNew ? findings.emplace_back(Finding{&fault}) : findings[entry->second];
            if (changesIn(fault) < changesIn(*finding.fault))
                finding.fault = &fault;
            finding.programs.insert(compilation.program().name());
        }
    }
    for (Finding& finding : findings)
        finding.setting = finding.fault->selection->settings[finding.fault->setting];
    return findings;
}

void startShrinking(std::vector<Finding>& findings, const Pipeline& pipeline) {
    std::size_t started = 0;
    for (const Severity severity : {Severity::Error, Severity::Warning}) {
        for (Finding& finding : findings) {
            const Fault& fault = *finding.fault;
            const Program& program = *fault.selection->program;
            if (fault.diagnostic.severity != severity || fault.selection->isExhaustive ||
                fault.diagnostic.code == &codes::compilerCrash || changesIn(fault) == 0 || started++ >= mostShrunk)
                continue;
            std::vector<std::size_t> everyAxis(program.axes.size());
            std::iota(everyAxis.begin(), everyAxis.end(), 0);
            finding.space = std::make_unique<Space>(program);
            finding.shrinker.emplace(*finding.space, finding.setting,
                                     fault.stage ? pipeline.prepared(program).scripts.visibleAxes(*fault.stage)
                                                 : everyAxis);
        }
    }
}

/// Tries one proposal for each fault, all at once. False when there are none left.
bool shrinkOnce(std::vector<Finding>& findings, Pipeline& pipeline, Cache& scratch) {
    std::vector<Selection> trials;
    std::vector<Finding*> tried;
    for (Finding& finding : findings) {
        if (const auto proposal = finding.shrinker ? finding.shrinker->propose() : std::nullopt) {
            trials.push_back({finding.fault->selection->program, {*proposal}});
            tried.push_back(&finding);
        }
    }
    std::vector<bool> failed(trials.size());
    for (const Compilation& compilation : pipeline.run(trials, scratch)) {
        const auto trial = static_cast<std::size_t>(compilation.selection - trials.data());
        const std::string wanted = tried[trial]->fault->diagnostic.identity();
        failed[trial] = failed[trial] || std::ranges::any_of(compilation.faults, [&](const Fault& fault) {
                            return fault.diagnostic.identity() == wanted;
                        });
    }
    for (std::size_t trial = 0; trial < trials.size(); ++trial)
        tried[trial]->shrinker->learn(failed[trial]);
    return !trials.empty();
}

} // namespace

void reportFaults(std::span<const Compilation> compilations, Pipeline& pipeline, Diagnostics& diagnostics) {
    std::vector<Finding> findings = distinctFaults(compilations);
    startShrinking(findings, pipeline);
    for (Cache scratch = Cache::forgetful(); shrinkOnce(findings, pipeline, scratch);) {
    }
    for (const Finding& finding : findings) {
        const Program& program = *finding.fault->selection->program;
        const Setting& setting = finding.shrinker ? finding.shrinker->simplest() : finding.setting;
        // Any count can be guessed so high that it passes a limit.
        const Code* code = finding.fault->diagnostic.code;
        if ((code == &codes::portability || code == &codes::targetLimit) && hasGuess(program, setting))
            continue;
        Diagnostic& diagnostic = diagnostics.add(finding.fault->diagnostic);
        attachSetting(diagnostic, program, setting);
        std::ranges::remove_copy(finding.programs, std::back_inserter(diagnostic.alsoIn), program.name());
    }
}

} // namespace shaderbake
