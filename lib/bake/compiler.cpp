#include "bake/compiler.h"

#include "bake/compiler_faults.h"
#include "bake/version.h"
#include "base/bytes.h"
#include "base/parallel.h"
#include "compile/compile.h"

#include <fmt/core.h>

#include <chrono>
#include <unordered_set>

namespace shaderbake {
namespace {

/// Bounds the source text held at one time.
constexpr std::size_t batchSize = 2048;

Hash toolchainKey() {
    KeyBuilder key;
    for (const auto& [tool, version] : toolVersions())
        key.add(tool, version);
    return key.add("source", sourceFingerprint()).finish();
}

std::string serveCompileRequest(std::string_view request) {
    return toBytes(compile(fromBytes<CompileJob>(request)));
}

} // namespace

StageCompiler::StageCompiler(const BakeOptions& options)
    : options_(options), toolchain_(toolchainKey()), workers_(options.jobs, options.workerLimits, serveCompileRequest) {
}

void StageCompiler::run(std::span<Track> tracks, Cache& cache, const BakeObserver& observer, const BuildFacts& facts) {
    std::vector<std::pair<Track*, LinkedStage*>> stages;
    for (Track& track : tracks)
        for (LinkedStage& stage : track.linked)
            stages.emplace_back(&track, &stage);

    auto lastSaved = std::chrono::steady_clock::now();
    for (std::size_t start = 0; start < stages.size(); start += batchSize) {
        std::vector<Task> batch;
        for (const auto& [track, stage] : std::span(stages).subspan(start, std::min(batchSize, stages.size() - start)))
            batch.push_back({track, stage});
        parallelFor(batch.size(), options_.jobs, [&](std::size_t i) { prepare(batch[i], cache, observer, facts); });

        std::vector<std::string> requests;
        std::vector<Hash> keys;
        std::unordered_set<Hash> requested;
        for (Task& task : batch) {
            if (task.request.empty() || !requested.insert(task.stage->key).second)
                continue;
            if (warmLanguages_
                    .insert(task.track->dialect.version.name() + (task.track->dialect.vulkan ? " vulkan" : ""))
                    .second)
                warmUpCompiler(fromBytes<CompileJob>(task.request));
            if (observer.explain)
                observer.explain(task.explanation);
            requests.push_back(std::move(task.request));
            keys.push_back(task.stage->key);
        }
        std::size_t done = start + batch.size() - requests.size();
        workers_.run(requests, [&](std::size_t i, const WorkerReply& reply) {
            if (CompileResult result = resultOf(reply); result.faults.empty())
                cache.store(keys[i], result);
            else
                failures_[keys[i]] = std::move(result.faults);
            if (observer.progress)
                observer.progress(++done, stages.size());
            // So that a long build that is killed need not start over.
            if (const auto now = std::chrono::steady_clock::now(); now - lastSaved > std::chrono::seconds(10)) {
                cache.saveIndex();
                lastSaved = now;
            }
        });
        compiled_ += requests.size();
        reportFailures(batch);
    }
}

void StageCompiler::prepare(Task& task, const Cache& cache, const BakeObserver& observer,
                            const BuildFacts& facts) const {
    const LoweredStage lowered(*task.track, *task.stage, options_, task.faults);
    std::string request = toBytes(lowered.job(options_));
    const Hash key = task.stage->key =
        KeyBuilder().add("toolchain", toolchain_).add("job", request).add("faults", task.faults.errorCount()).finish();
    const Cache::Lookup lookup = cache.lookUp(key);
    if (task.faults.hasErrors() || lookup == Cache::Lookup::Hit || failures_.contains(key))
        return;
    task.request = std::move(request);
    if (observer.explain)
        task.explanation = explainCompile(lowered, task.stage->setting, lookup, cache.index().about, facts);
}

CompileResult StageCompiler::resultOf(const WorkerReply& reply) const {
    if (reply.status == WorkerReply::Status::Answered)
        return fromBytes<CompileResult>(reply.content);
    const WorkerLimits& limits = options_.workerLimits;
    const std::string text =
        reply.status == WorkerReply::Status::TimedOut
            ? fmt::format("ran past its time limit of {} s", limits.seconds)
            : fmt::format("crashed, or ran past its memory limit of {} MiB ({})", limits.mebibytes, reply.content);
    return {{{.kind = CompileFault::Kind::Crash, .text = text}}};
}

/// A stage that failed is lowered again, this time to trace its tokens back to the author.
void StageCompiler::reportFailures(std::span<Task> batch) {
    parallelFor(batch.size(), options_.jobs, [&](std::size_t i) {
        Task& task = batch[i];
        if (const auto failure = failures_.find(task.stage->key);
            failure != failures_.end() && !task.faults.hasErrors())
            reportCompilerFaults(failure->second, LoweredStage(*task.track, *task.stage, options_, task.faults),
                                 task.faults);
    });
    for (const Task& task : batch) {
        if (task.faults.hasErrors())
            failures_.try_emplace(task.stage->key);
        task.track->addFaults(task.faults, task.stage->setting, task.track->variants[task.stage->variant].stage);
    }
}

} // namespace shaderbake
