#include "cache/manifest.h"

#include <algorithm>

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

} // namespace shaderbake
