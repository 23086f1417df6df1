#pragma once

#include "bake/bake.h"
#include "bake/executors.h"
#include "bake/explain.h"

#include <chrono>
#include <thread>

namespace shaderbake {

/// Sees to it that each linked stage is in the cache, or has a fault. No compiler starts unless something is missing.
class StageCompiler {
public:
    explicit StageCompiler(const BakeOptions& options);
    ~StageCompiler() { executor_.finish(); }
    StageCompiler(const StageCompiler&) = delete;
    StageCompiler& operator=(const StageCompiler&) = delete;

    /// Has glslang build its tables for this compilation's language on another thread, while the caller finds the
    /// stages.
    void warmUpAside(const Compilation& compilation);
    /// Sets each linked stage's key. `facts` are for the observer's explanations.
    void run(std::span<Compilation> compilations, Cache& cache, const BakeObserver& observer, const BuildFacts& facts,
             const BakeSharing& sharing);
    /// Whether the job with this key, which `run` has seen, gave objects.
    bool succeeded(const Hash& key) const { return failures_.find(key) == failures_.end(); }
    bool isForAnotherShard(const Hash& key) const { return forOtherShards_.contains(key); }
    std::size_t compiledCount() const { return compiled_; }
    std::size_t fetchedCount() const { return fetched_; }

private:
    struct Task {
        Compilation* compilation;
        LinkedStage* stage;
        /// Empty unless it has to be compiled.
        std::string request{};
        std::string explanation{};
        Diagnostics faults{};
    };

    /// A job in the compilation's language, the first time that language is asked about. Spawned workers warm
    /// themselves up.
    std::optional<CompileJob> warmUpJob(const Compilation& compilation);
    bool needsTools(const Task& task) const;
    /// Sets the stage's key, and returns the job that it is the key of.
    std::string makeRequest(Task& task, const LoweredStage& lowered) const;
    void keepShare(std::vector<std::pair<Compilation*, LinkedStage*>>& stages, Shard shard);
    void prepare(Task& task, const Cache& cache, const BakeObserver& observer, const BuildFacts& facts) const;
    /// Takes what it finds out of `missing`.
    void fetch(std::vector<Task*>& missing, SharedCache& remote, Cache& cache);
    void compileMissing(std::span<Task* const> missing, Cache& cache, SharedCache* remote,
                        const std::function<void()>& onEach);
    void reportFailures(std::span<Task> batch);

    const BakeOptions& options_;
    Hash toolchain_;
    ThreadExecutor threads_;
    api::Executor& executor_;
    /// Failures are not cached on disk, but one run never repeats them.
    std::unordered_map<Hash, std::vector<CompileFault>> failures_;
    std::set<std::string> warmLanguages_;
    std::jthread warming_;
    std::set<Hash> forOtherShards_;
    std::chrono::steady_clock::time_point lastSaved_ = std::chrono::steady_clock::now();
    std::size_t compiled_ = 0, fetched_ = 0;
};

} // namespace shaderbake
