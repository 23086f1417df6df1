// The executors that come with shaderbake.
#pragma once

#include "base/worker_pool.h"
#include "compile/job.h"

#include <shaderbake/executor.h>

#include <optional>

namespace shaderbake {

class ThreadExecutor final : public api::Executor {
public:
    void run(const api::JobBatch& batch, const Receiver& receive) override;
};

class ProcessExecutor final : public api::Executor {
public:
    /// With no `command`, workers are forked.
    explicit ProcessExecutor(WorkerCommand command) : command_(std::move(command)) {}

    void run(const api::JobBatch& batch, const Receiver& receive) override;
    bool sharesCompilerTables() const override { return command_.empty(); }
    void finish() noexcept override;

private:
    struct PoolShape {
        unsigned size = 0;
        double seconds = 0;
        std::size_t mebibytes = 0;

        bool operator==(const PoolShape&) const = default;
    };

    WorkerCommand command_;
    std::optional<WorkerPool> pool_;
    PoolShape shape_;
};

/// What a CompileJob or a JudgeJob gave. One that did not finish gives a fault that says why.
CompileResult resultOf(const api::JobOutcome& outcome, const api::JobLimits& limits);

} // namespace shaderbake
