#pragma once

#include "bake/executors.h"
#include "bake/options.h"
#include "base/hash.h"

#include <set>
#include <unordered_map>

namespace shaderbake::verdict {

/// Runs each distinct job once, however often it is asked for.
class JobRunner {
public:
    explicit JobRunner(const BakeOptions& options);
    ~JobRunner() { executor_.finish(); }
    JobRunner(const JobRunner&) = delete;
    JobRunner& operator=(const JobRunner&) = delete;

    /// An encoded job, with its hash.
    struct Job {
        Job() = default;
        explicit Job(std::string encoded) : bytes(std::move(encoded)), key(Hash::of(bytes)) {}

        std::string bytes;
        Hash key;
    };

    /// Builds glslang's tables for a #version line here, if the workers would inherit them.
    void warmUp(const std::string& directive);
    /// Leaves the job's key in place.
    void add(Job& job);
    void runAdded();
    const api::JobOutcome& outcomeOf(const Hash& key) const { return outcomes_.at(key); }

private:
    const BakeOptions& options_;
    ThreadExecutor threads_;
    api::Executor& executor_;
    std::set<std::string> warmDirectives_;
    std::vector<Job> added_;
    std::unordered_map<Hash, api::JobOutcome> outcomes_;
};

} // namespace shaderbake::verdict
