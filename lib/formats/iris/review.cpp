#include "formats/iris/review.h"

#include "base/strings.h"
#include "formats/iris/codes.h"
#include "formats/iris/review_goals.h"
#include "permute/select.h"
#include "permute/shrink.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

/// The least that OpenGL allows a GPU, and what several have.
constexpr std::uint64_t portableSharedBytes = 32768;

void addVariablesOf(Formula formula, const Logic& logic, std::span<const Axis> axes, std::set<Formula>& visited,
                    std::set<std::size_t>& variables) {
    const auto variable = logic.firstVariable(formula);
    if (!variable || !visited.insert(formula).second)
        return;
    variables.insert(*variable);
    for (std::size_t value = 0; value < axes[*variable].values.size(); ++value)
        addVariablesOf(logic.given(formula, *variable, value), logic, axes, visited, variables);
}

} // namespace

Review::Review(const Entry& entry, const Program& program, const Properties& properties,
               std::span<const FormatDirective> formats)
    : entry_(entry), properties_(properties), formats_(formats), scripts_(program, scriptFaults_),
      builtins_(program.dialect.version, program.dialect), space_(program) {
    for (std::size_t stage = 0; stage < program.stages.size(); ++stage)
        directives_.emplace_back(scripts_.script(stage));
}

const Review::Findings* Review::under(const Preset& choices) {
    const Setting setting = settingOf(choices, program());
    return space_.logic().holds(space_.allowed(), setting) ? &examine(setting) : nullptr;
}

std::optional<Preset> Review::switchedOff() {
    const auto exclusion = properties_.exclusionOf(entry_.folder + entry_.name.stem());
    const auto setting = exclusion ? space_.nearest(space_.formulaOf(exclusion->when)) : std::nullopt;
    return setting ? std::optional(choicesOf(program(), *setting)) : std::nullopt;
}

const Review::Findings& Review::examine(const Setting& setting) {
    const auto [known, isNew] = seen_.try_emplace(setting);
    auto& [touches, faults] = known->second;
    if (!isNew || scriptFaults_.hasErrors())
        return known->second;
    Preset choices = choicesOf(program(), setting);
    if (entry_.name.pass.starts_with("dh_"))
        choices.values[std::string(distantHorizons)] = "true";
    Diagnostics reportedElsewhere;
    const Resources resources = Resources::read(properties_.under(choices), reportedElsewhere);
    for (std::size_t index = 0; index < program().stages.size(); ++index) {
        const auto& [stage, text, fallbacks, where] = program().stages[index];
        glsl::Preprocessed preprocessed = scripts_.preprocess(index, setting, builtins_.table(), reportedElsewhere);
        for (const glsl::Token& token : preprocessed.tokens)
            if (isReserved(token, text))
                faults.report(codes::source, token.originIn(text),
                              fmt::format("Iris reserves the name '{}'", token.text));
        const std::vector<std::size_t> entered = preprocessed.branches;
        const std::vector<FormatDirective> ownFormats = directives_[index].formats(entered);
        const Bindings bindings{entry_.name, resources, ownFormats, formats_};
        glsl::repair(preprocessed, program().dialect.repairs, fallbacks);
        const StageFacts facts = findStageFacts(std::move(preprocessed), text, stage);
        for (const ResourceUse& use : facts.uses)
            if (auto touch = bindings.bind(use, faults))
                touches.push_back(std::move(*touch));
        if (stage == Stage::Fragment)
            std::ranges::move(
                bindings.bindOutputs(facts.outputs,
                                     directives_[index].targets(entered, entry_.name.phase == Phase::Final, faults),
                                     faults),
                std::back_inserter(touches));
        if (facts.sharedBytes > portableSharedBytes)
            faults.report(codes::sharedMemory, facts.sharedAt, "shared memory is over the 32 KiB that every GPU has")
                .withHelp(fmt::format("the stage needs {}, with a vec3 in an array as 16",
                                      countOf(facts.sharedBytes, "byte")));
    }
    return known->second;
}

const Diagnostic* Review::shows(const Setting& setting, const std::string& fault) {
    const std::deque<Diagnostic>& faults = examine(setting).faults.all();
    const auto found = std::ranges::find(faults, fault, &Diagnostic::identity);
    return found == faults.end() ? nullptr : &*found;
}

/// Its condition is the simplest setting that shows it, with those of `suspects` that must stay at their defaults.
Hazard Review::narrow(const Diagnostic& fault, Setting setting, const std::set<std::size_t>& suspects) {
    const std::string identity = fault.identity();
    Shrinker shrinker(space_, std::move(setting), std::vector(suspects.begin(), suspects.end()));
    while (const auto proposal = shrinker.propose())
        shrinker.learn(shows(*proposal, identity) != nullptr);
    const Setting& simplest = shrinker.simplest();
    std::vector<Condition> tests;
    for (std::size_t index = 0; index < simplest.size(); ++index) {
        const Axis& axis = program().axes[index];
        Setting other = simplest;
        other[index] = simplest[index] == 0 ? 1 : 0;
        if (simplest[index] != axis.defaultValue ||
            (suspects.contains(index) && axis.values.size() > 1 && !shows(other, identity)))
            tests.push_back(
                {.kind = Condition::Kind::Equals, .name = axis.name, .value = axis.values[simplest[index]].label});
    }
    return {Condition::all(std::move(tests)), *shows(simplest, identity)};
}

std::vector<Hazard> Review::findHazards() {
    std::vector<BranchCondition> goals;
    for (const Formula goal : findReviewGoals(scripts_, directives_, properties_, space_))
        goals.push_back({0, 0, goal, false, false});
    std::set<Formula> visited;
    std::set<std::size_t> suspects;
    for (const BranchCondition& goal : goals)
        addVariablesOf(goal.entered, space_.logic(), program().axes, visited, suspects);

    std::vector<Hazard> hazards;
    std::set<std::string> found;
    for (const Setting& setting : coverSettings(space_, goals, {.pairs = false}))
        for (const Diagnostic& fault : examine(setting).faults.all())
            if (found.insert(fault.identity()).second)
                hazards.push_back(narrow(fault, setting, suspects));
    return hazards;
}

} // namespace shaderbake::iris
