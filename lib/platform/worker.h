// A worker process, from its own side. These change the whole process, so only a worker may use them.
#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

namespace shaderbake::platform {

/// Takes over standard input and output, so that a library that prints cannot garble them. It also drops the files
/// and signal handlers that came from the parent, and makes a crash quiet: no core file, and no dialog.
class ParentConnection {
public:
    ParentConnection();
    ~ParentConnection();

    /// Waits for more bytes and appends them. False once the parent is gone.
    bool receive(std::string& received);
    /// False once the parent is gone.
    bool send(std::string_view bytes);

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Ends this process if it uses too much. A process can have only one.
///
/// Where the system can refuse allocations past a limit, it is asked to. That alone is not enough: an allocator such as
/// mimalloc 2.1 hands out a gibibyte that it reserved beforehand. So the resident size is sampled as well.
class Watchdog {
public:
    static constexpr int outOfTimeExitCode = 124, outOfMemoryExitCode = 125;
    static constexpr std::chrono::milliseconds samplingPeriod{10};

    /// Allows the process to grow by this much.
    explicit Watchdog(std::size_t bytes);
    ~Watchdog();

    /// Allows this much more processor time, until `stopClock`.
    void startClock(std::chrono::microseconds allowance);
    void stopClock();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace shaderbake::platform
