#include "driver/partial.h"

#include <algorithm>

namespace shaderbake::driver {

void dropHazardousSettings(std::vector<Selection>& selections) {
    for (Selection& selection : selections) {
        std::optional<Space> space;
        for (const Hazard& hazard : selection.program->hazards) {
            if (hazard.diagnostic.severity != Severity::Error)
                continue;
            if (!space)
                space.emplace(*selection.program);
            const Formula when = space->formulaOf(hazard.when);
            std::erase_if(selection.settings, [&](const Setting& s) { return space->logic().holds(when, s); });
        }
    }
    std::erase_if(selections, [](const Selection& selection) { return selection.settings.empty(); });
}

void keepWhatBaked(BakeResult& baked) {
    std::erase_if(baked.manifest.programs, [](const BakedProgram& program) { return program.permutations.empty(); });
    baked.build.inputs.reset();
}

std::size_t countPermutationsIn(const Manifest& manifest) {
    std::size_t count = 0;
    for (const BakedProgram& program : manifest.programs)
        count += program.permutations.size();
    return count;
}

} // namespace shaderbake::driver
