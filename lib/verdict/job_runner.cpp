#include "verdict/job_runner.h"

#include "compile/compile.h"

namespace shaderbake::verdict {

JobRunner::JobRunner(const BakeOptions& options)
    : options_(options), executor_(options.executor ? *options.executor : threads_) {}

void JobRunner::warmUp(const std::string& directive) {
    if (!executor_.sharesCompilerTables() || !warmDirectives_.insert(directive).second)
        return;
    warmUpCompiler({.source = directive, .targets = {Target::Glsl}});
    // Workers that were forked before now lack these tables.
    executor_.finish();
}

void JobRunner::add(Job& job) {
    if (outcomes_.try_emplace(job.key).second)
        added_.push_back(std::move(job));
}

void JobRunner::runAdded() {
    std::vector<Job> jobs = std::exchange(added_, {});
    api::JobBatch batch{.parallelism = options_.jobs, .limits = options_.jobLimits};
    for (Job& job : jobs)
        batch.jobs.push_back(std::move(job.bytes));
    if (!jobs.empty())
        executor_.run(batch, [&](std::size_t index, api::JobOutcome outcome) {
            outcomes_[jobs[index].key] = std::move(outcome);
            options_.cancellation.throwIfRequested();
        });
}

} // namespace shaderbake::verdict
