// Where stages are compiled. The choice changes speed and isolation, never the output.
#pragma once

#include <shaderbake/export.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace shaderbake::api {

/// For one job: --time-limit and --memory-limit.
struct JobLimits {
    /// Of processor time.
    double seconds = 60;
    std::size_t mebibytes = 2048;
};

struct JobBatch {
    /// Each is one stage to compile. It is self-contained, and only this build of shaderbake can read it.
    std::vector<std::string> jobs{};
    /// The most to run at once: --jobs.
    unsigned parallelism = 1;
    JobLimits limits{};
};

struct JobOutcome {
    /// A job that finds errors in its shader is `Done` too.
    enum class Status { Done, TimedOut, Crashed };
    Status status = Status::Done;
    /// What `runJob` returned, or how the job crashed.
    std::string content{};
};

/// Derive from it to run jobs in a job system of your own.
class Executor {
public:
    using Receiver = std::function<void(std::size_t job, JobOutcome outcome)>;

    virtual ~Executor() = default;

    /// Calls `receive` once for each job, in any order, on the calling thread. If `receive` throws, as it does to
    /// cancel, start no more jobs and let the exception through.
    virtual void run(const JobBatch& batch, const Receiver& receive) = 0;
    /// Whether jobs run in this process or in forks of it, so that the compiler is worth warming up here.
    virtual bool sharesCompilerTables() const { return true; }
    /// Called at the end of each bake.
    virtual void finish() noexcept {}
};

/// Compiles one job of a JobBatch on this thread. Any number of threads may call it at once.
SHADERBAKE_API std::string runJob(std::string_view job);

/// Threads in this process. They do not enforce JobLimits, and a compiler that crashes takes the process with it.
SHADERBAKE_API std::unique_ptr<Executor> threadExecutor();

/// Worker processes, spawned from `program`: the `shaderbake` executable of the same build as this library.
/// They enforce JobLimits, and stay for later requests.
SHADERBAKE_API std::unique_ptr<Executor> processExecutor(const std::string& program);

/// Worker processes that are forks of this one, which start soonest. Not on Windows, and not for a program that has
/// threads of its own.
SHADERBAKE_API std::unique_ptr<Executor> forkingExecutor();

} // namespace shaderbake::api
