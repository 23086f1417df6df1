#pragma once

#include <deque>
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

/// Long-lived processes that turn requests into answers. One that crashes or runs away costs only its request.
/// They are forked when first needed, so they start with all that this process has set up. Use it from one thread.
class WorkerPool {
public:
    using Service = std::function<std::string(std::string_view request)>;

    WorkerPool(unsigned size, WorkerLimits limits, Service service);
    ~WorkerPool();
    WorkerPool(const WorkerPool&) = delete;
    WorkerPool& operator=(const WorkerPool&) = delete;

    /// Calls `receive` once for each request, in any order.
    void run(std::span<const std::string> requests, const std::function<void(std::size_t, WorkerReply)>& receive);

private:
    struct Worker {
        int process = 0, socket = -1;
        std::string unsent, received;
        std::deque<std::size_t> requests;
    };

    void start(Worker& worker);
    /// Returns its wait status.
    static int stop(Worker& worker);
    /// False once the worker is gone.
    static bool exchange(Worker& worker);

    WorkerLimits limits_;
    Service service_;
    std::vector<Worker> workers_;
};

} // namespace shaderbake
