#include "verdict/linked_case.h"

#include "bake/codes.h"
#include "verdict/link_rules.h"

#include <fmt/format.h>

#include <set>

namespace shaderbake::verdict {

void LinkedCase::link() {
    const Program& program = build->compiler.program();
    std::vector<CompiledStage> stages;
    for (std::size_t index = 0; index < program.stages.size(); ++index) {
        const JudgedStage& judged = stage(index);
        stages.push_back({program.stages[index].stage, judged.version, judged.io ? &judged.io->variables : nullptr});
        hasErrors = hasErrors || judged.faults.hasErrors();
    }
    for (std::size_t index = 1; index < stages.size(); ++index) {
        const JudgedStage &earlier = stage(index - 1), &later = stage(index);
        if ((earlier.version.es || later.version.es) && earlier.version != later.version)
            faults
                .report(shaderbake::codes::stageMismatch, later.versionWhere,
                        fmt::format("the {} stage is {}, but the {} stage is {}", nameOf(stages[index].stage),
                                    spellLanguage(later.version), nameOf(stages[index - 1].stage),
                                    spellLanguage(earlier.version)))
                .withHelp("GLSL ES links only stages of one version");
    }
    checkLinking(stages, build->compiler.build(), faults);
    hasErrors = hasErrors || faults.hasErrors();
}

std::vector<LinkedCase> distinctCases(const std::deque<BuildCases>& builds) {
    std::vector<LinkedCase> linked;
    for (const BuildCases& build : builds) {
        std::set<std::vector<std::size_t>> known;
        for (const BuildCases::Case& each : build.cases) {
            std::vector<std::size_t> stages;
            for (const std::size_t view : each.views)
                stages.push_back(build.views[view].judged);
            if (known.insert(std::move(stages)).second)
                linked.push_back({&build, &each});
        }
    }
    return linked;
}

} // namespace shaderbake::verdict
