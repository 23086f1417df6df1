#include "bake/compiler.h"

#include "bake/caveats.h"
#include "bake/compiler_faults.h"
#include "bake/follow_on_faults.h"
#include "bake/worker.h"
#include "base/bytes.h"
#include "base/parallel.h"
#include "cache/shared_cache.h"
#include "compile/compile.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <unordered_set>

namespace shaderbake {
namespace {

/// Bounds the source text held at one time.
constexpr std::size_t batchSize = 2048;

} // namespace

StageCompiler::StageCompiler(const BakeOptions& options)
    : options_(options), toolchain_(toolchainKey()), executor_(options.executor ? *options.executor : threads_) {}

bool StageCompiler::needsTools(const Task& task) const {
    assert(std::ranges::count_if(options_.targets, [](Target target) { return infoOf(target).tool.has_value(); }) ==
           std::ssize(options_.tools));
    return !options_.tools.empty() && !task.compilation->isForOpenGl();
}

void StageCompiler::warmUpAside(const Compilation& compilation) {
    if (const auto job = warmUpJob(compilation))
        warming_ = std::jthread(warmUpCompiler, *job);
}

std::optional<CompileJob> StageCompiler::warmUpJob(const Compilation& compilation) {
    const glsl::Dialect& dialect = compilation.dialect;
    if (!executor_.sharesCompilerTables() ||
        !warmLanguages_.insert(dialect.version.name() + (dialect.vulkan ? " vulkan" : "")).second)
        return std::nullopt;
    return CompileJob{.source = dialect.version.directive(),
                      .targets = {dialect.vulkan ? Target::Spirv : Target::Glsl},
                      .options = {.vulkanVersion = options_.vulkanVersion.value_or(usualVulkanVersion)}};
}

void StageCompiler::run(std::span<Compilation> compilations, Cache& cache, const BakeObserver& observer,
                        const BuildFacts& facts, const BakeSharing& sharing) {
    std::vector<std::pair<Compilation*, LinkedStage*>> stages;
    for (Compilation& compilation : compilations)
        for (LinkedStage& stage : compilation.linked)
            stages.emplace_back(&compilation, &stage);
    if (sharing.shard)
        keepShare(stages, *sharing.shard);

    for (std::size_t start = 0; start < stages.size(); start += batchSize) {
        std::vector<Task> batch;
        for (const auto& [compilation, stage] :
             std::span(stages).subspan(start, std::min(batchSize, stages.size() - start)))
            batch.push_back({compilation, stage});
        parallelFor(batch.size(), options_.jobs, [&](std::size_t i) { prepare(batch[i], cache, observer, facts); });

        std::vector<Task*> missing;
        std::unordered_set<Hash> requested;
        for (Task& task : batch)
            if (!task.request.empty() && requested.insert(task.stage->key).second)
                missing.push_back(&task);
        if (sharing.remote)
            fetch(missing, *sharing.remote, cache);
        if (observer.explain)
            for (const Task* task : missing)
                observer.explain(task->explanation);
        std::size_t done = start + batch.size() - missing.size();
        compileMissing(missing, cache, sharing.remote, [&] {
            if (observer.progress)
                observer.progress(++done, stages.size());
        });
        reportFailures(batch);
    }
}

std::string StageCompiler::makeRequest(Task& task, const LoweredStage& lowered) const {
    std::string request = encodeJob(lowered.job(options_));
    KeyBuilder key;
    key.add("toolchain", toolchain_).add("job", request).add("faults", task.faults.errorCount());
    for (const Tool& tool : needsTools(task) ? std::span(options_.tools) : std::span<const Tool>())
        key.add("tool", tool.identity).add("source", options_.keepsSource ? 1U : 0U);
    task.stage->key = key.finish();
    return request;
}

/// The distinct keys are dealt out in order. They are hashes, so slow stages are spread as evenly as the rest.
void StageCompiler::keepShare(std::vector<std::pair<Compilation*, LinkedStage*>>& stages, Shard shard) {
    parallelFor(stages.size(), options_.jobs, [&](std::size_t i) {
        Task task{stages[i].first, stages[i].second};
        makeRequest(task, LoweredStage(*task.compilation, *task.stage, options_, task.faults));
    });
    for (const auto& [compilation, stage] : stages)
        forOtherShards_.insert(stage->key);
    std::size_t rank = 0;
    std::erase_if(forOtherShards_, [&](const Hash&) { return rank++ % shard.count == shard.number - 1; });
    std::erase_if(stages, [&](const auto& entry) { return isForAnotherShard(entry.second->key); });
}

void StageCompiler::prepare(Task& task, const Cache& cache, const BakeObserver& observer,
                            const BuildFacts& facts) const {
    options_.cancellation.throwIfRequested();
    const LoweredStage lowered(*task.compilation, *task.stage, options_, task.faults);
    std::string request = makeRequest(task, lowered);
    if (!task.faults.hasErrors())
        reportCaveats(lowered, options_, task.faults);
    const Cache::Lookup lookup = cache.lookUp(task.stage->key);
    if (!canStillCompile(task.faults) || lookup == Cache::Lookup::Hit || failures_.contains(task.stage->key))
        return;
    task.request = std::move(request);
    if (observer.explain)
        task.explanation = explainCompile(lowered, task.stage->setting, lookup, cache.index().about, facts);
}

void StageCompiler::fetch(std::vector<Task*>& missing, SharedCache& remote, Cache& cache) {
    std::vector<SharedCache::Wanted> wanted;
    wanted.reserve(missing.size());
    for (const Task* task : missing)
        wanted.push_back({task->stage->key, task->compilation->targets});
    const std::vector<std::optional<CompileResult>> results = remote.fetch(wanted);
    for (std::size_t i = 0; i < results.size(); ++i) {
        if (results[i]) {
            cache.store(wanted[i].key, *results[i]);
            missing[i] = nullptr;
        }
    }
    fetched_ += std::erase(missing, nullptr);
}

void StageCompiler::compileMissing(std::span<Task* const> missing, Cache& cache, SharedCache* remote,
                                   const std::function<void()>& onEach) {
    // Forked workers must inherit finished tables.
    if (warming_.joinable())
        warming_.join();
    api::JobBatch batch{.parallelism = options_.jobs, .limits = options_.jobLimits};
    for (Task* task : missing) {
        if (const auto job = warmUpJob(*task->compilation))
            warmUpCompiler(*job);
        batch.jobs.push_back(std::move(task->request));
    }
    std::vector<SharedCache::Entry> toShare;
    const auto keep = [&](const Task& task, CompileResult result) {
        const Hash& key = task.stage->key;
        if (!result.faults.empty() || task.faults.hasErrors()) {
            failures_[key] = std::move(result.faults);
        } else {
            cache.store(key, result);
            if (remote && remote->acceptsEntries())
                toShare.push_back({key, std::move(result)});
        }
        onEach();
        // So that a long build that is killed need not start over.
        if (const auto now = std::chrono::steady_clock::now(); now - lastSaved_ > std::chrono::seconds(10)) {
            cache.saveIndex();
            lastSaved_ = now;
        }
    };
    std::map<std::size_t, CompileResult> forTools;
    const auto receive = [&](std::size_t i, const api::JobOutcome& outcome) {
        CompileResult result = resultOf(outcome, options_.jobLimits);
        if (needsTools(*missing[i]) && result.faults.empty() && !missing[i]->faults.hasErrors())
            forTools[i] = std::move(result);
        else
            keep(*missing[i], std::move(result));
        options_.cancellation.throwIfRequested();
    };
    if (!batch.jobs.empty())
        executor_.run(batch, receive);
    std::vector<UnfinishedResult> unfinished;
    for (auto& [i, result] : forTools) {
        const Compilation& compilation = *missing[i]->compilation;
        unfinished.push_back(
            {compilation.program().stages[compilation.variants[missing[i]->stage->variant].stage].stage, &result});
    }
    runTools(unfinished, {options_.tools, options_.compile, options_.keepsSource, options_.jobs,
                          options_.jobLimits.seconds, options_.cancellation});
    for (auto& [i, result] : forTools)
        keep(*missing[i], std::move(result));
    compiled_ += batch.jobs.size();
    if (remote)
        remote->publish(std::move(toShare));
}

/// A stage that failed is lowered again, this time to trace its tokens back to the author.
void StageCompiler::reportFailures(std::span<Task> batch) {
    parallelFor(batch.size(), options_.jobs, [&](std::size_t i) {
        Task& task = batch[i];
        const auto failure = failures_.find(task.stage->key);
        if (failure == failures_.end() || !canStillCompile(task.faults))
            return;
        const LoweredStage lowered(*task.compilation, *task.stage, options_, task.faults);
        const Program& program = task.compilation->program();
        reportCompilerFaults(withoutFollowOnFaults(failure->second, lowered),
                             {lowered.output, lowered.source(), lowered.unit.dialect, program.dialect.version,
                              program.axes, lowered.variant.io.variables},
                             task.faults);
    });
    for (const Task& task : batch) {
        if (task.faults.hasErrors())
            failures_.try_emplace(task.stage->key);
        task.compilation->addFaults(task.faults, task.stage->setting,
                                    task.compilation->variants[task.stage->variant].stage);
    }
}

} // namespace shaderbake
