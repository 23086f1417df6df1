#include "bake/faults.h"

#include "bake/codes.h"
#include "bake/guard_advice.h"
#include "permute/shrink.h"

#include <algorithm>
#include <memory>
#include <numeric>
#include <set>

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
    /// It shows in a setting that a preset asks for.
    bool isUsed = false;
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

Diagnostic asWarningAboutGuess(Diagnostic diagnostic) {
    diagnostic.severity = Severity::Warning;
    diagnostic.help += diagnostic.help.empty() ? "" : "; ";
    diagnostic.help += "the cover guessed a value here, which -D or an exclude rule would leave out";
    return diagnostic;
}

std::vector<Finding> distinctFaults(std::span<const Fault> faults) {
    std::vector<Finding> findings;
    std::unordered_map<std::string, std::size_t> byIdentity;
    const auto rankOf = [](const Fault& fault) {
        return std::pair(fault.diagnostic.severity != Severity::Error, changesIn(fault));
    };
    for (const Fault& fault : faults) {
        const auto [entry, isNew] = byIdentity.try_emplace(fault.diagnostic.identity(), findings.size());
        Finding& finding = isNew ? findings.emplace_back(Finding{&fault}) : findings[entry->second];
        if (rankOf(fault) < rankOf(*finding.fault))
            finding.fault = &fault;
        finding.programs.insert(fault.selection->program->name());
    }
    for (Finding& finding : findings)
        finding.setting = finding.fault->selection->settings[finding.fault->setting];
    return findings;
}

void startShrinking(std::vector<Finding>& findings, const FaultSource& source) {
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
                                     fault.stage ? source.scriptsOf(program).visibleAxes(*fault.stage) : everyAxis);
        }
    }
}

/// Tries one proposal for each fault, all at once. False when there are none left.
bool shrinkOnce(std::vector<Finding>& findings, const FaultSource& source) {
    std::vector<Selection> trials;
    std::vector<Finding*> tried;
    for (Finding& finding : findings) {
        if (const auto proposal = finding.shrinker ? finding.shrinker->propose() : std::nullopt) {
            trials.push_back({finding.fault->selection->program, {*proposal}});
            tried.push_back(&finding);
        }
    }
    if (trials.empty())
        return false;
    std::vector<bool> failed(trials.size());
    for (const Fault& fault : source.tryOut(trials)) {
        const auto trial = static_cast<std::size_t>(fault.selection - trials.data());
        const Diagnostic& wanted = tried[trial]->fault->diagnostic;
        if (fault.diagnostic.severity == wanted.severity && fault.diagnostic.identity() == wanted.identity())
            failed[trial] = true;
    }
    for (std::size_t trial = 0; trial < trials.size(); ++trial)
        tried[trial]->shrinker->learn(failed[trial]);
    return true;
}

/// Tries the presets of the programs whose errors need a setting. Only the first setting with a fault is on record.
void markUsed(std::vector<Finding>& findings, std::span<const Fault> faults, const FaultSource& source) {
    std::vector<Selection> trials;
    for (const Fault& fault : faults) {
        const Program& program = *fault.selection->program;
        if (changesIn(fault) == 0 || fault.diagnostic.severity != Severity::Error ||
            fault.diagnostic.code == &codes::compilerCrash ||
            std::ranges::count(trials, &program, &Selection::program) > 0)
            continue;
        std::set<Setting> used;
        for (const Preset& preset : program.presets)
            if (const Setting setting = settingOf(preset, program);
                std::ranges::count(fault.selection->settings, setting) > 0)
                used.insert(setting);
        trials.push_back({&program, {used.begin(), used.end()}});
    }
    std::erase_if(trials, [](const Selection& trial) { return trial.settings.empty(); });
    std::set<std::string> met;
    for (const Fault& fault : trials.empty() ? std::vector<Fault>() : source.tryOut(trials))
        met.insert(fault.diagnostic.identity());
    for (Finding& finding : findings)
        finding.isUsed = met.contains(finding.fault->diagnostic.identity());
}

} // namespace

void reportFaults(std::span<const Fault> faults, const FaultSource& source, Diagnostics& diagnostics) {
    std::vector<Finding> findings = distinctFaults(faults);
    startShrinking(findings, source);
    while (shrinkOnce(findings, source)) {
    }
    markUsed(findings, faults, source);
    std::vector<PlacedFault> placed;
    for (const Finding& finding : findings) {
        const Program& program = *finding.fault->selection->program;
        const Setting& setting = finding.shrinker ? finding.shrinker->simplest() : finding.setting;
        // Any count can be guessed so high that it passes a limit. That is no fault of the author's, but an object
        // that will not load must not be shipped in silence.
        const Code* code = finding.fault->diagnostic.code;
        const bool isGuessedLimit =
            (code == &codes::portability || code == &codes::targetLimit) && hasGuess(program, setting);
        if (isGuessedLimit && !source.keepsOutput)
            continue;
        Diagnostic& diagnostic = diagnostics.add(isGuessedLimit ? asWarningAboutGuess(finding.fault->diagnostic)
                                                                : finding.fault->diagnostic);
        attachSetting(diagnostic, program, setting);
        std::ranges::remove_copy(finding.programs, std::back_inserter(diagnostic.alsoIn), program.name());
        if (diagnostic.likelihood != Likelihood::Certain && diagnostic.severity == Severity::Error)
            diagnostic.likelihood = finding.isUsed ? Likelihood::Used : Likelihood::Guessed;
        if (const auto stage = finding.fault->stage)
            placed.push_back({&diagnostic, &source.scriptsOf(program), *stage, setting});
    }
    adviseOnGuardedNames(std::move(placed));
}

} // namespace shaderbake
