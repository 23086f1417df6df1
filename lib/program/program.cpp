#include "program/program.h"

#include "base/strings.h"

#include <cassert>

namespace shaderbake {

std::string Program::name() const {
    return file + (technique.empty() ? "" : ":" + technique) + (signature.empty() ? "" : "@" + signature);
}

bool Program::matches(std::string_view pattern) const {
    return matchesPattern(name(), pattern) || matchesPattern(file, pattern) ||
           matchesPattern(file + ":" + technique, pattern);
}

const StageSource* Program::find(Stage stage) const {
    for (const StageSource& source : stages)
        if (source.stage == stage)
            return &source;
    return nullptr;
}

bool Program::feedsRasterizer(Stage stage) const {
    const StageSource* source = find(stage);
    return source && source != &stages.back() && source[1].stage == Stage::Fragment;
}

const Preset* Program::demandingPreset() const {
    assert(selection.demand != SelectionPolicy::Demand::Presets || !presets.empty());
    return selection.demand == SelectionPolicy::Demand::Presets ? &presets.front() : nullptr;
}

Formula formulaOver(const Condition& condition, std::span<const Axis> axes, Logic& logic) {
    return condition.toFormula(logic, [&](const Condition& test) {
        const Axis* axis = findNamed(axes, test.name);
        if (!axis)
            return Formula::Never;
        const auto value = axis->find(test.value);
        const Formula matches = value ? logic.is(static_cast<std::size_t>(axis - axes.data()), *value) : Formula::Never;
        return test.kind == Condition::Kind::Equals ? matches : logic.negate(matches);
    });
}

} // namespace shaderbake
