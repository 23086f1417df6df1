#include "permute/select.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "permute/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

using enum PermutationMode;
using Demand = SelectionPolicy::Demand;

class Selector {
public:
    Selector(const Program& program, SelectionRequest request, Diagnostics& diagnostics)
        : program_(program), request_(request), diagnostics_(diagnostics), space_(program), selection_{&program} {}

    Selection run() {
        const PermutationMode mode = request_.mode;
        const Demand demand = program_.selection.demand;
        if (mode != Exact && mode != All && mode != Used && demand == Demand::Defaults) {
            addStartingChoices();
        } else if (mode == Exact || space_.usual() == Formula::Never) {
            addIfAllowed(space_.base(), "this setting");
        } else if (mode == Used || (demand == Demand::Presets && (mode == ForBuild || mode == ForCheck))) {
            addPresets();
        } else if (mode == Default) {
            addDefault();
        } else if (mode == Sample) {
            addCover({.pairs = false, .unusual = false}, false);
        } else {
            addAsManyAsFit();
        }
        std::vector<Setting>& settings = selection_.settings;
        std::ranges::sort(settings);
        settings.erase(std::unique(settings.begin(), settings.end()), settings.end());
        reportHazards(mode != Exact && mode != Used && mode != Default && demand != Demand::Presets &&
                      !(mode == ForBuild && demand == Demand::Defaults));
        sortSimplestFirst();
        return std::move(selection_);
    }

private:
    /// For a program that the engine compiles in one setting, which is the defaults unless somebody changes them.
    void addStartingChoices() {
        constexpr std::size_t fewEnoughForAll = 256;
        const auto addIfOn = [&](const Setting& setting) {
            if (!program_.selection.isOptional || space_.logic().holds(space_.allowed(), setting))
                addIfAllowed(setting, "this setting");
        };
        for (const Preset& preset : program_.presets)
            if (preset.loggedAt && request_.mode == ForBuild)
                addPreset(preset);
        if (request_.mode == ForBuild || request_.mode == Default)
            return addIfOn(space_.base());
        if (request_.mode == Sample)
            return addCover({.pairs = false, .unusual = false}, false);
        if (request_.mode == ForCheck && space_.logic().count(space_.allowed()) <=
                                             static_cast<long double>(std::min(request_.budget, fewEnoughForAll)))
            selection_.settings = space_.enumerate(space_.allowed());
        else
            addCover({}, false);
        for (const Preset& preset : program_.presets) {
            if (preset.loggedAt)
                addPreset(preset);
            else
                addIfOn(settingOf(preset, program_));
        }
    }

    void addAsManyAsFit() {
        const long double count = space_.logic().count(space_.usual());
        const bool fits =
            count <= static_cast<long double>(request_.mode == All ? limits::permutations
                                                                   : std::min(request_.budget, limits::permutations));
        if (request_.mode == Cover || (!fits && request_.mode == ForCheck)) {
            addCover({}, true);
            addPresets();
        } else if (fits) {
            selection_.settings = space_.enumerate(space_.usual());
            selection_.isExhaustive = request_.mode != ForCheck || space_.usual() == space_.allowed();
            if (!selection_.isExhaustive)
                addCover({}, false);
            for (const Preset& preset : program_.presets)
                addPreset(preset);
        } else if (request_.mode == All) {
            diagnostics_
                .report(codes::overLimit, program_.where,
                        fmt::format("{} has {}, past the limit of {}", program_.name(), countPermutations(count),
                                    limits::permutations))
                .withHelp("pin axes with -D and -U, or choose --permutations used or cover");
        } else {
            addDefault();
            addPresets();
            diagnostics_.report(codes::overBudget, program_.where,
                                fmt::format("{} has {}, over the budget of {}: baking its defaults and what is used",
                                            program_.name(), countPermutations(count), request_.budget));
        }
    }

    void addDefault() { selection_.settings.push_back(space_.nearest(space_.usual()).value()); }

    /// Each in every state that the engine can put it in.
    void addPresets() {
        Logic& logic = space_.logic();
        for (const Preset& preset : program_.presets) {
            const Setting setting = settingOf(preset, program_);
            if (!addPreset(preset))
                continue;
            Formula alike = Formula::Always;
            for (std::size_t axis = setting.size(); axis-- > 0;)
                if (!program_.axes[axis].setByEngine)
                    alike = logic.both(logic.is(axis, setting[axis]), alike);
            std::ranges::move(space_.enumerate(logic.both(alike, space_.usual())),
                              std::back_inserter(selection_.settings));
        }
    }

    bool addPreset(const Preset& preset) {
        const Setting setting = settingOf(preset, program_);
        const Exclusion* rule = preset.loggedAt ? space_.exclusionOf(setting) : nullptr;
        if (!rule)
            return addIfAllowed(setting, preset.name);
        diagnostics_
            .report(codes::staleUsage, *preset.loggedAt, "this setting is ruled out, and is skipped: " + rule->reason)
            .withNote(rule->where, "the rule is here");
        return false;
    }

    bool addIfAllowed(const Setting& setting, const std::string& who) {
        const Exclusion* rule = space_.exclusionOf(setting);
        if (rule)
            attachSetting(diagnostics_.report(codes::excludedSetting, rule->where,
                                              fmt::format("{} is ruled out: {}", who, rule->reason)),
                          program_, setting);
        else
            selection_.settings.push_back(setting);
        return !rule;
    }

    void addCover(CoverGoals goals, bool measures) {
        Diagnostics ignored;
        const ProgramScripts scripts(program_, ignored);
        const std::vector<BranchCondition> branches = findBranchConditions(scripts, space_);
        std::vector<Setting> rows = coverSettings(space_, branches, goals);
        rows.resize(std::min(rows.size(), request_.budget));
        if (measures)
            selection_.coverage = measureCoverage(scripts, space_, branches, rows);
        std::ranges::move(rows, std::back_inserter(selection_.settings));
    }

    void reportHazards(bool inAnySetting) {
        for (const Hazard& hazard : program_.hazards) {
            const Formula when = space_.formulaOf(hazard.when);
            std::optional<Setting> witness;
            if (inAnySetting)
                witness = space_.nearest(space_.logic().both(when, space_.allowed()));
            else if (const auto found = std::ranges::find_if(
                         selection_.settings, [&](const Setting& s) { return space_.logic().holds(when, s); });
                     found != selection_.settings.end())
                witness = *found;
            if (!witness)
                continue;
            Diagnostic& fault = diagnostics_.add(hazard.diagnostic);
            attachSetting(fault, program_, *witness);
            fault.setting = describeWitness(hazard.when, *witness, fault.setting);
        }
    }

    /// A hazard often shows at the defaults, so this also names the parameters whose being unset matters.
    std::string describeWitness(const Condition& when, const Setting& witness, const std::string& changes) {
        const Formula formula = space_.formulaOf(when);
        std::vector<std::string> unset;
        for (std::size_t index = 0; index < witness.size(); ++index) {
            const Axis& axis = program_.axes[index];
            if (witness[index] != axis.defaultValue || !axis.values[witness[index]].label.empty() ||
                axis.values.size() < 2)
                continue;
            Setting other = witness;
            other[index] = witness[index] == 0 ? 1 : 0;
            if (!space_.logic().holds(formula, other))
                unset.push_back(axis.name + " unset");
        }
        if (!unset.empty() && countChanges(program_.axes, witness) > 0)
            unset.insert(unset.begin(), changes);
        return unset.empty() ? changes : join(unset, ", ");
    }

    void sortSimplestFirst() {
        std::vector<std::vector<Setting>> byChanges(program_.axes.size() + 1);
        for (Setting& setting : std::exchange(selection_.settings, {}))
            byChanges[countChanges(program_.axes, setting)].push_back(std::move(setting));
        for (std::vector<Setting>& group : byChanges)
            std::ranges::move(group, std::back_inserter(selection_.settings));
    }

    const Program& program_;
    SelectionRequest request_;
    Diagnostics& diagnostics_;
    Space space_;
    Selection selection_;
};

} // namespace

void adoptPresetValues(Program& program) {
    for (const Preset& preset : program.presets)
        for (Axis& axis : program.axes)
            if (const auto value = preset.values.find(axis.name); value != preset.values.end())
                axis.findOrAdd(value->second);
}

Setting settingOf(const Preset& preset, const Program& program) {
    Setting setting;
    for (const Axis& axis : program.axes) {
        const auto value = preset.values.find(axis.name);
        setting.push_back(axis.pinned.value_or(
            (value == preset.values.end() ? std::nullopt : axis.find(value->second)).value_or(axis.defaultValue)));
    }
    return setting;
}

bool entersGuessedBranches(const Program& program, PermutationMode mode) {
    return mode == Cover || (mode == ForCheck && program.selection.demand != Demand::Presets);
}

Selection selectPermutations(const Program& program, SelectionRequest request, Diagnostics& diagnostics) {
    try {
        return Selector(program, request, diagnostics).run();
    } catch (const LogicTooLarge&) {
        reportTooLarge(program, diagnostics);
        return {&program};
    }
}

void attachSetting(Diagnostic& diagnostic, const Program& program, const Setting& setting) {
    const std::string changes = describeSetting(program.axes, setting);
    diagnostic.setting = changes.empty() && !program.axes.empty() ? "the default setting" : changes;
    diagnostic.program = program.name();
    diagnostic.reproduce = settingFlags(program.axes, setting);
    const auto asksForIt = [&](const Preset& preset) { return settingOf(preset, program) == setting; };
    diagnostic.likelihood = setting == settingOf({}, program)                 ? Likelihood::Certain
                            : std::ranges::any_of(program.presets, asksForIt) ? Likelihood::Used
                                                                              : Likelihood::Guessed;
}

} // namespace shaderbake
