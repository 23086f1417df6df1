#include "permute/space.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "permute/axis_order.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {

Space::Space(const Program& program) : program_(program) {
    for (const Axis& axis : program.axes) {
        logic_.addVariable(axis.values.size());
        base_.push_back(axis.pinned.value_or(axis.defaultValue));
    }
    logic_.setOrder(orderAxes(program));
    // From the last axis up, so that each step adds one node on top.
    for (std::size_t level = program.axes.size(); level-- > 0;) {
        const std::size_t index = logic_.order()[level];
        const Axis& axis = program.axes[index];
        if (axis.pinned)
            allowed_ = logic_.both(logic_.is(index, base_[index]), allowed_);
        else if (axis.onRequest)
            usual_ = logic_.both(logic_.is(index, base_[index]), usual_);
        for (std::size_t value = 0; value < axis.values.size(); ++value)
            if (axis.values[value].isGuess)
                guessed_ = logic_.either(logic_.is(index, value), guessed_);
    }
    for (const Exclusion& exclusion : program.exclusions)
        allowed_ = logic_.unless(allowed_, formulaOf(exclusion.when));
    usual_ = logic_.unless(logic_.both(usual_, allowed_), guessed_);
}

std::optional<Setting> Space::nearest(Formula formula) const {
    const auto choices = logic_.satisfy(formula, Setting(base_.size(), Logic::open), base_);
    if (!choices)
        return std::nullopt;
    Setting setting = base_;
    for (const auto& [axis, value] : *choices)
        setting[axis] = value;
    return setting;
}

std::vector<Setting> Space::enumerate(Formula formula) const {
    std::vector<Setting> all;
    Setting setting = base_;
    const auto descend = [&](const auto& self, Formula rest, std::size_t level) -> void {
        if (rest == Formula::Never)
            return;
        if (level == setting.size())
            return all.push_back(setting);
        const std::size_t axis = logic_.order()[level];
        for (setting[axis] = 0; setting[axis] < program_.axes[axis].values.size(); ++setting[axis])
            self(self, logic_.given(rest, axis, setting[axis]), level + 1);
    };
    descend(descend, formula, 0);
    if (!std::ranges::is_sorted(logic_.order()))
        std::ranges::sort(all);
    return all;
}

const Exclusion* Space::exclusionOf(const Setting& setting) {
    for (const Exclusion& exclusion : program_.exclusions)
        if (logic_.holds(formulaOf(exclusion.when), setting))
            return &exclusion;
    return nullptr;
}

void reportTooLarge(const Program& program, Diagnostics& diagnostics) {
    diagnostics.report(
        codes::overLimit, program.where,
        program.axes.size() > limits::axes
            ? fmt::format("{} has {} axes, past the limit of {}", program.name(), program.axes.size(), limits::axes)
            : fmt::format("working out the conditions of {} takes more than the limit of {}", program.name(),
                          countOf(limits::logicNodes, "step")));
}

std::size_t countChanges(std::span<const Axis> axes, const Setting& setting) {
    std::size_t changes = 0;
    for (std::size_t axis = 0; axis < axes.size(); ++axis)
        changes += setting[axis] != axes[axis].defaultValue ? 1U : 0U;
    return changes;
}

std::string countPermutations(long double count) {
    return count < 0x1p64L ? countOf(static_cast<std::uint64_t>(count), "permutation")
                           : fmt::format("about {:.1e} permutations", count);
}

} // namespace shaderbake
