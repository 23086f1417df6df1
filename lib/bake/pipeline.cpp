#include "bake/pipeline.h"

#include "bake/target_limits.h"
#include "base/parallel.h"

namespace shaderbake {
namespace {

std::vector<Fault> faultsOf(std::span<const Compilation> compilations) {
    std::vector<Fault> faults;
    for (const Compilation& compilation : compilations)
        faults.insert(faults.end(), compilation.faults.begin(), compilation.faults.end());
    return faults;
}

} // namespace

void Pipeline::prepare(std::span<const Selection> selections, Diagnostics& diagnostics) {
    std::vector<std::unique_ptr<PreparedProgram>> programs(selections.size());
    std::vector<Diagnostics> faults(selections.size());
    parallelFor(selections.size(), options_.jobs, [&](std::size_t i) {
        options_.cancellation.throwIfRequested();
        if (selections[i].settings.empty())
            return;
        programs[i] = std::make_unique<PreparedProgram>(*selections[i].program, faults[i]);
        checkStageKinds(*selections[i].program, options_, faults[i]);
    });
    for (std::size_t i = 0; i < selections.size(); ++i) {
        diagnostics.add(faults[i]);
        prepared_[selections[i].program] = faults[i].hasErrors() ? nullptr : std::move(programs[i]);
    }
}

std::vector<Compilation> Pipeline::run(std::span<const Selection> selections, Cache& cache,
                                       const BakeObserver& observer, const BuildFacts& facts,
                                       const BakeSharing& sharing) {
    std::vector<bool> dialects;
    if (options_.targets != std::vector{Target::Glsl})
        dialects.push_back(true);
    if (options_.wants(Target::Glsl))
        dialects.push_back(false);
    std::vector<Compilation> compilations;
    compilations.reserve(selections.size() * dialects.size());
    for (const Selection& selection : selections)
        for (const bool forVulkan : dialects)
            if (const auto& prepared = prepared_.at(selection.program))
                compilations.emplace_back(selection, *prepared, options_, forVulkan);

    // With no cache to ask, a compile is certain.
    if (!compilations.empty() && options_.jobs > 1 && cache.index().jobs.empty() && !sharing.remote)
        compiler_.warmUpAside(compilations[0]);
    findVariants(compilations, options_);
    parallelFor(compilations.size() / dialects.size(), options_.jobs, [&](std::size_t program) {
        options_.cancellation.throwIfRequested();
        linkPermutations(std::span(compilations).subspan(program * dialects.size(), dialects.size()), options_);
    });
    try {
        compiler_.run(compilations, cache, observer, facts, sharing);
    } catch (const Cancelled&) {
        cache.saveIndex();
        throw;
    }
    return compilations;
}

void Pipeline::reportFaultsOf(std::span<const Compilation> compilations, Diagnostics& diagnostics) {
    Cache scratch = Cache::forgetful();
    const FaultSource source{
        [&](std::span<const Selection> trials) { return faultsOf(run(trials, scratch)); },
        [&](const Program& program) -> const ProgramScripts& { return prepared_.at(&program)->scripts; },
        options_.keepsOutput};
    reportFaults(faultsOf(compilations), source, diagnostics);
}

} // namespace shaderbake
