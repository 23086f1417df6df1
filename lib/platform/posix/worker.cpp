#include "platform/worker.h"

#include "platform/posix/descriptor.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/time.h>

#ifdef __APPLE__
#include <mach/mach.h>
#endif

#include <algorithm>
#include <array>
#include <atomic>
#include <cassert>
#include <charconv>
#include <csignal>
#include <ctime>

namespace shaderbake::platform {
namespace {

void closeDescriptorsFrom(int first) {
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
    ::closefrom(first);
#else
    // The limit may be in the billions, but descriptors are handed out from the lowest up.
    const long end = std::clamp(::sysconf(_SC_OPEN_MAX), 1024L, 65536L);
    for (int descriptor = first; descriptor < end; ++descriptor)
        ::close(descriptor);
#endif
}

struct MemoryUse {
    /// In memory now, without what is shared with other processes.
    std::size_t resident = 0;
    /// What RLIMIT_DATA counts. Zero where that limit does not cover the heap.
    std::size_t data = 0;
};

/// Safe in a signal handler. All zero if the system does not say.
MemoryUse measureMemory() {
#ifdef __APPLE__
    task_vm_info_data_t info{};
    mach_msg_type_number_t count = TASK_VM_INFO_COUNT;
    ::task_info(mach_task_self(), TASK_VM_INFO, reinterpret_cast<task_info_t>(&info), &count);
    return {.resident = info.phys_footprint};
#else
    const Descriptor file(::open("/proc/self/statm", O_RDONLY | O_CLOEXEC));
    std::array<char, 256> text{};
    if (!file || ::read(file.get(), text.data(), text.size() - 1) <= 0)
        return {};
    std::array<std::size_t, 6> pages{};
    const char* next = text.data();
    for (std::size_t& field : pages)
        next = std::min<const char*>(std::from_chars(next, &text.back(), field).ptr + 1, &text.back());
    const auto [size, resident, shared, code, libraries, data] = pages;
    const auto pageSize = static_cast<std::size_t>(::getpagesize());
    return {.resident = (resident - shared) * pageSize, .data = data * pageSize};
#endif
}

std::chrono::microseconds processorTime() {
    timespec time{};
    ::clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::microseconds(time.tv_nsec / 1000);
}

void setProfilingTimer(std::chrono::microseconds period) {
    const timeval interval{0, static_cast<suseconds_t>(period.count())};
    const itimerval timer{interval, interval};
    ::setitimer(ITIMER_PROF, &timer, nullptr);
}

} // namespace

struct ParentConnection::State {
    Descriptor input{::dup(STDIN_FILENO)}, output{::dup(STDOUT_FILENO)};
};

ParentConnection::ParentConnection() {
    // Among what a fork inherits is the lock on the cache directory, which must end with the parent.
    closeDescriptorsFrom(STDERR_FILENO + 1);
    state_ = std::make_unique<State>();
    ::dup2(STDERR_FILENO, STDOUT_FILENO);

    sigset_t none;
    sigemptyset(&none);
    ::pthread_sigmask(SIG_SETMASK, &none, nullptr);
    for (const int signal : {SIGSEGV, SIGABRT, SIGILL, SIGFPE, SIGBUS, SIGINT, SIGTERM, SIGPIPE})
        std::signal(signal, SIG_DFL);
    const rlimit noCoreFile{0, 0};
    ::setrlimit(RLIMIT_CORE, &noCoreFile);
}

ParentConnection::~ParentConnection() = default;

bool ParentConnection::receive(std::string& received) {
    std::array<char, 65536> block;
    const ssize_t count = retryIfInterrupted([&] { return ::read(state_->input.get(), block.data(), block.size()); });
    if (count > 0)
        received.append(block.data(), static_cast<std::size_t>(count));
    return count > 0;
}

bool ParentConnection::send(std::string_view bytes) {
    return !writeAll(state_->output.get(), bytes);
}

/// It samples from a timer's signal and not from a thread, which the fork of a threaded program should not start.
struct Watchdog::State {
    /// A signal handler takes no argument of ours.
    static inline std::atomic<const State*> active = nullptr;

    std::size_t residentLimit = 0;
    std::atomic<std::chrono::microseconds> deadline = std::chrono::microseconds::max();

    static void sample(int /*signal*/) {
        const State* state = active;
        if (!state)
            return;
        const int interruptedError = errno;
        if (processorTime() > state->deadline.load())
            ::_exit(outOfTimeExitCode);
        if (measureMemory().resident > state->residentLimit)
            ::_exit(outOfMemoryExitCode);
        errno = interruptedError;
    }
};

Watchdog::Watchdog(std::size_t bytes) : state_(std::make_unique<State>()) {
    assert(State::active == nullptr);
    const MemoryUse inherited = measureMemory();
    state_->residentLimit = inherited.resident + bytes;
    if (inherited.data != 0) {
        const rlimit data{inherited.data + bytes, inherited.data + bytes};
        ::setrlimit(RLIMIT_DATA, &data);
    }
    State::active = state_.get();
    struct sigaction action {};
    action.sa_handler = State::sample;
    action.sa_flags = SA_RESTART;
    ::sigaction(SIGPROF, &action, nullptr);
    setProfilingTimer(samplingPeriod);
}

Watchdog::~Watchdog() {
    setProfilingTimer({});
    State::active = nullptr;
}

void Watchdog::startClock(std::chrono::microseconds allowance) {
    state_->deadline = processorTime() + allowance;
}

void Watchdog::stopClock() {
    state_->deadline = std::chrono::microseconds::max();
}

} // namespace shaderbake::platform
