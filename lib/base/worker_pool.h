// Long-lived processes that turn requests into answers. One that crashes or runs away costs only its request.
//
// Pool and worker exchange messages over the worker's standard input and output, each a 32-bit length and then that
// many bytes. The worker first sends its service's identity, and the pool the limits. After that, the worker answers
// each request in turn.
#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace shaderbake {

/// For one request.
struct WorkerLimits {
    /// Of processor time, so that a busy machine does not trip it.
    double seconds = 60;
    std::size_t mebibytes = 2048;
};

struct WorkerReply {
    enum class Status { Answered, TimedOut, Died };
    Status status;
    /// The answer, or how the worker died.
    std::string content;
};

/// What workers do.
struct WorkerService {
    /// Names the code behind `answer`. A spawned worker that has another identity is refused.
    std::string identity;
    std::function<std::string(std::string_view request)> answer;
    /// Optional. Sets up, outside the time limit, what a forked worker would have inherited for this request.
    std::function<void(std::string_view request)> warmUp{};
};

/// An executable that calls `serveRequests` when `workerArgument` is its only argument, as shaderbake does.
/// Empty for none.
using WorkerCommand = std::filesystem::path;
inline constexpr std::string_view workerArgument = "--internal-worker";

/// Turns this process into a spawned worker, until its pool goes away.
void serveRequests(const WorkerService& service);

/// Workers start when first needed. Use it from one thread at a time.
class WorkerPool {
public:
    using Receiver = std::function<void(std::size_t request, WorkerReply)>;

    /// With no `command`, workers are forked, and start with all that this process has set up. Windows cannot do that.
    WorkerPool(unsigned size, WorkerLimits limits, WorkerService service, WorkerCommand command = {});
    ~WorkerPool();
    WorkerPool(const WorkerPool&) = delete;
    WorkerPool& operator=(const WorkerPool&) = delete;

    bool forks() const { return command_.empty(); }

    /// Calls `receive` once for each request, in any order. Throws EnvironmentError if a worker cannot be started.
    /// If `receive` throws, the other requests are abandoned at once, and the pool can be used again.
    void run(std::span<const std::string> requests, const Receiver& receive);

private:
    struct Worker;
    struct Batch;

    void dispatch(Worker& worker, Batch& batch);
    void collect(Worker& worker, Batch& batch);
    void start(Worker& worker);
    /// Whether the worker's identity has arrived. Throws if it is the wrong one, or can no longer come.
    bool checkIdentity(Worker& worker, bool isAlive) const;
    [[noreturn]] void failToStart(std::string_view cause) const;
    void stopAll();

    WorkerLimits limits_;
    WorkerService service_;
    WorkerCommand command_;
    std::vector<Worker> workers_;
};

} // namespace shaderbake
