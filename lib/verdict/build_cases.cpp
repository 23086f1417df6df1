#include "verdict/build_cases.h"

namespace shaderbake::verdict {
namespace {

Setting withPins(Setting setting, std::span<const Axis> axes, const EngineBuild& build) {
    for (std::size_t axis = 0; axis < axes.size(); ++axis)
        if (const auto pin = build.pins.find(axes[axis].name); pin != build.pins.end())
            setting[axis] = axes[axis].find(pin->second).value_or(setting[axis]);
    return setting;
}

std::vector<BuildCases::Case> casesOf(const Selection& selection, const EngineBuild& build) {
    // Most builds take every setting as it is, and a Space is not free.
    std::optional<Space> space;
    if (!build.when.isAlways() || !build.pins.empty())
        space.emplace(*selection.program);
    const Formula applies = space ? space->formulaOf(build.when) : Formula::Always;
    std::vector<BuildCases::Case> cases;
    for (std::size_t index = 0; index < selection.settings.size(); ++index) {
        const Setting& selected = selection.settings[index];
        Setting setting = withPins(selected, selection.program->axes, build);
        if (!space ||
            (space->logic().holds(applies, selected) && (setting == selected || !space->exclusionOf(setting))))
            cases.push_back({index, std::move(setting)});
    }
    return cases;
}

} // namespace

BuildCases::BuildCases(const Selection& chosen, const ProgramScripts& scripts, const EngineBuild& build)
    : selection(&chosen), compiler(scripts, build), cases(casesOf(chosen, build)) {
    for (std::size_t stage = 0; stage < chosen.program->stages.size(); ++stage) {
        std::unordered_map<std::u16string, std::size_t> known;
        for (std::size_t index = 0; index < cases.size(); ++index) {
            std::u16string visible;
            for (const std::size_t axis : scripts.visibleAxes(stage))
                visible.push_back(cases[index].setting[axis]);
            const auto [entry, isNew] = known.try_emplace(std::move(visible), views.size());
            if (isNew)
                views.push_back({stage, index});
            cases[index].views.push_back(entry->second);
        }
    }
}

} // namespace shaderbake::verdict
