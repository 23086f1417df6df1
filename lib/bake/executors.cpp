#include "bake/executors.h"

#include "bake/worker.h"
#include "base/bytes.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace shaderbake {
namespace {

using JobStatus = api::JobOutcome::Status;

/// An exception ends only its job, as it would in a worker process.
api::JobOutcome runInThisProcess(std::string_view job) {
    try {
        return {JobStatus::Done, runCompileJob(job)};
    } catch (const std::exception& error) {
        return {JobStatus::Crashed, error.what()};
    }
}

/// Carries outcomes from the compiling threads to the requesting one.
class OutcomeQueue {
public:
    using Entry = std::pair<std::size_t, api::JobOutcome>;

    void push(Entry entry) {
        const std::lock_guard lock(mutex_);
        entries_.push_back(std::move(entry));
        filled_.notify_one();
    }

    Entry pop() {
        std::unique_lock lock(mutex_);
        filled_.wait(lock, [&] { return !entries_.empty(); });
        Entry entry = std::move(entries_.front());
        entries_.pop_front();
        return entry;
    }

private:
    std::mutex mutex_;
    std::condition_variable filled_;
    std::deque<Entry> entries_;
};

JobStatus jobStatusOf(WorkerReply::Status status) {
    return status == WorkerReply::Status::Answered   ? JobStatus::Done
           : status == WorkerReply::Status::TimedOut ? JobStatus::TimedOut
                                                     : JobStatus::Crashed;
}

} // namespace

void ThreadExecutor::run(const api::JobBatch& batch, const Receiver& receive) {
    const std::size_t count = batch.jobs.size(), threadCount = std::min<std::size_t>(batch.parallelism, count);
    if (threadCount <= 1) {
        for (std::size_t job = 0; job < count; ++job)
            receive(job, runInThisProcess(batch.jobs[job]));
        return;
    }
    OutcomeQueue outcomes;
    std::atomic<std::size_t> next = 0;
    std::vector<std::jthread> threads;
    try {
        while (threads.size() < threadCount)
            threads.emplace_back([&] {
                for (std::size_t job = next++; job < count; job = next++)
                    outcomes.push({job, runInThisProcess(batch.jobs[job])});
            });
        for (std::size_t received = 0; received < count; ++received) {
            auto [job, outcome] = outcomes.pop();
            receive(job, std::move(outcome));
        }
    } catch (...) {
        next = count;
        throw;
    }
}

void ProcessExecutor::run(const api::JobBatch& batch, const Receiver& receive) {
    // A worker is told its limits once, when it starts.
    const PoolShape shape{batch.parallelism, batch.limits.seconds, batch.limits.mebibytes};
    if (std::exchange(shape_, shape) != shape || !pool_)
        pool_.emplace(shape.size, WorkerLimits{shape.seconds, shape.mebibytes}, compileService(), command_);
    pool_->run(batch.jobs, [&](std::size_t job, WorkerReply reply) {
        receive(job, {jobStatusOf(reply.status), std::move(reply.content)});
    });
}

void ProcessExecutor::finish() noexcept {
    // A fork would miss the tables that later bakes build here.
    if (command_.empty())
        pool_.reset();
}

CompileResult resultOf(const api::JobOutcome& outcome, const api::JobLimits& limits) {
    if (outcome.status == JobStatus::Done)
        return fromBytes<CompileResult>(outcome.content);
    const std::string text =
        outcome.status == JobStatus::TimedOut
            ? fmt::format("ran past its time limit of {} s", limits.seconds)
            : fmt::format("crashed, or ran past its memory limit of {} MiB ({})", limits.mebibytes, outcome.content);
    return {{{.kind = CompileFault::Kind::Crash, .text = text}}};
}

} // namespace shaderbake
