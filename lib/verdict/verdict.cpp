#include "verdict/verdict.h"

#include "bake/worker.h"
#include "base/bytes.h"
#include "base/errors.h"
#include "base/parallel.h"
#include "verdict/collect_faults.h"
#include "verdict/driver_opinion.h"
#include "verdict/stage_judge.h"

#include <algorithm>

namespace shaderbake::verdict {
namespace {

class Judge {
public:
    Judge(const BakeOptions& options, Judges judges) : options_(options), judges_(judges), runner_(options) {}

    /// Tokenizes the programs, and reports those whose directives do not pair up.
    void prepare(std::span<const Selection> selections, Diagnostics& diagnostics) {
        std::vector<std::unique_ptr<ProgramScripts>> scripts(selections.size());
        std::vector<Diagnostics> faults(selections.size());
        parallelFor(selections.size(), options_.jobs, [&](std::size_t i) {
            scripts[i] = std::make_unique<ProgramScripts>(*selections[i].program, faults[i]);
        });
        for (std::size_t i = 0; i < selections.size(); ++i) {
            diagnostics.add(faults[i]);
            if (!faults[i].hasErrors())
                scripts_[selections[i].program] = std::move(scripts[i]);
        }
    }

    std::vector<Fault> run(std::span<const Selection> selections, const BakeObserver& observer) {
        std::deque<BuildCases> builds = planBuilds(selections);
        judgeStages(builds, runner_, options_, observer, stageKeys_);
        std::vector<LinkedCase> linked = distinctCases(builds);
        parallelFor(linked.size(), options_.jobs, [&](std::size_t i) { linked[i].link(); });
        if (judges_ == Judges::BuiltInAndDriver)
            consultDriver(linked, observer);
        return collectFaults(linked);
    }

    const ProgramScripts& scriptsOf(const Program& program) const { return *scripts_.at(&program); }
    Verdict verdict() const { return {stageKeys_.size(), renderer_}; }

private:
    std::deque<BuildCases> planBuilds(std::span<const Selection> selections) const {
        std::deque<BuildCases> builds;
        for (const Selection& selection : selections)
            if (const auto scripts = scripts_.find(selection.program); scripts != scripts_.end())
                for (const EngineBuild& build : selection.program->engineBuilds)
                    builds.emplace_back(selection, *scripts->second, build);
        return builds;
    }

    /// The driver is asked only about what has passed so far. It is not the driver of macOS, so it has no say there.
    void consultDriver(std::span<LinkedCase> linked, const BakeObserver& observer) {
        std::vector<LinkedCase*> wanted;
        for (LinkedCase& each : linked)
            if (!each.hasErrors && each.build->compiler.build().platform != Platform::MacOs)
                wanted.push_back(&each);
        const std::size_t batchSize = std::size_t{16} * options_.jobs;
        for (std::size_t done = 0; done < wanted.size();) {
            const auto batch = std::span(wanted).subspan(done, std::min(batchSize, wanted.size() - done));
            consultDriverAbout(batch);
            done += batch.size();
            if (observer.progress)
                observer.progress(done, wanted.size());
        }
    }

    void consultDriverAbout(std::span<LinkedCase* const> batch) {
        std::vector<std::optional<DriverOpinion>> opinions(batch.size());
        std::vector<JobRunner::Job> jobs(batch.size());
        parallelFor(batch.size(), options_.jobs, [&](std::size_t i) {
            jobs[i] = JobRunner::Job(
                encodeJob(opinions[i].emplace(batch[i]->build->compiler, batch[i]->first->setting).job()));
        });
        for (JobRunner::Job& job : jobs)
            runner_.add(job);
        runner_.runAdded();
        for (std::size_t i = 0; i < batch.size(); ++i) {
            const api::JobOutcome& outcome = runner_.outcomeOf(jobs[i].key);
            if (outcome.status != api::JobOutcome::Status::Done) {
                opinions[i]->reportCrash(resultOf(outcome, options_.jobLimits).faults[0].text, batch[i]->faults);
                continue;
            }
            const auto result = fromBytes<DriverResult>(outcome.content);
            if (!result.unavailable.empty())
                throw EnvironmentError(result.unavailable);
            renderer_ = result.renderer;
            opinions[i]->report(result, batch[i]->faults);
        }
    }

    const BakeOptions& options_;
    Judges judges_;
    JobRunner runner_;
    std::unordered_map<const Program*, std::unique_ptr<ProgramScripts>> scripts_;
    std::set<Hash> stageKeys_;
    std::string renderer_;
};

} // namespace

Verdict judgePrograms(std::span<const Selection> selections, const BakeOptions& options, Judges judges,
                      Diagnostics& diagnostics, const BakeObserver& observer) {
    Judge judge(options, judges);
    judge.prepare(selections, diagnostics);
    const std::vector<Fault> faults = judge.run(selections, observer);
    // Before the trials add theirs.
    Verdict verdict = judge.verdict();
    reportFaults(faults,
                 {[&](std::span<const Selection> trials) { return judge.run(trials, {}); },
                  [&](const Program& program) -> const ProgramScripts& { return judge.scriptsOf(program); }},
                 diagnostics);
    return verdict;
}

} // namespace shaderbake::verdict
