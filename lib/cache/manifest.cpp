#include "cache/manifest.h"

#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace shaderbake {

const Artifact* BakedStage::find(Target target) const {
    const auto found = std::ranges::find(artifacts, target, &Artifact::target);
    return found == artifacts.end() ? nullptr : &*found;
}

BakedProgram BakedProgram::describing(const Program& program) {
    BakedProgram baked{program.file,        program.technique,         program.signature, program.properties,
                       program.renderState, program.forcedRenderState, program.parameters};
    for (const Axis& axis : program.axes) {
        baked.axes.push_back({axis.name, axis.kind, {}, axis.defaultValue});
        for (const AxisValue& value : axis.values)
            baked.axes.back().values.push_back(value.label);
    }
    return baked;
}

const BakedPermutation* BakedProgram::find(const Setting& setting) const {
    const auto found = std::ranges::lower_bound(permutations, setting, {}, &BakedPermutation::setting);
    return found != permutations.end() && found->setting == setting ? &*found : nullptr;
}

std::vector<std::string> numbersIn(std::string_view words) {
    std::vector<std::string> numbers;
    for (const std::string_view word : splitWords(words)) {
        const auto number = word == "true" ? 1.0 : word == "false" ? 0.0 : parseReal(word);
        if (!number || !std::isfinite(*number))
            return {};
        const auto integer = parseInteger(word);
        numbers.push_back(integer ? std::to_string(*integer) : fmt::format("{}", *number));
    }
    return numbers;
}

std::vector<std::string> defaultNumbersOf(const Parameter& parameter) {
    return numbersIn(toLower(parameter.type).starts_with("texture") ? "" : parameter.defaultValue.value_or(""));
}

} // namespace shaderbake
