#include "platform/worker.h"

#include "platform/windows/win32.h"

#include <io.h>
#include <psapi.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <thread>

namespace shaderbake::platform {
namespace {

/// Runs no exit handler, which might wait for a lock that the stopped work holds.
void terminateSelf(DWORD exitCode) {
    ::TerminateProcess(::GetCurrentProcess(), exitCode);
}

LONG WINAPI onException(EXCEPTION_POINTERS* exception) {
    terminateSelf(exception->ExceptionRecord->ExceptionCode);
    return EXCEPTION_EXECUTE_HANDLER;
}

Handle copyOfStandardHandle(DWORD which) {
    const HANDLE self = ::GetCurrentProcess();
    HANDLE copy = nullptr;
    ::DuplicateHandle(self, ::GetStdHandle(which), self, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS);
    return Handle(copy);
}

PROCESS_MEMORY_COUNTERS measureMemory() {
    PROCESS_MEMORY_COUNTERS counters{};
    ::GetProcessMemoryInfo(::GetCurrentProcess(), &counters, sizeof counters);
    return counters;
}

std::chrono::microseconds processorTime() {
    FILETIME created{}, exited{}, kernel{}, user{};
    ::GetProcessTimes(::GetCurrentProcess(), &created, &exited, &kernel, &user);
    const auto ticks = [](FILETIME time) { return std::int64_t{time.dwHighDateTime} << 32 | time.dwLowDateTime; };
    constexpr int ticksPerMicrosecond = 10;
    return std::chrono::microseconds((ticks(kernel) + ticks(user)) / ticksPerMicrosecond);
}

/// Has the system refuse to commit more than this to the process.
Handle limitCommittedMemory(std::size_t bytes) {
    Handle job(::CreateJobObjectW(nullptr, nullptr));
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_PROCESS_MEMORY;
    limits.ProcessMemoryLimit = bytes;
    if (job && ::SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits))
        ::AssignProcessToJobObject(job.get(), ::GetCurrentProcess());
    return job;
}

} // namespace

struct ParentConnection::State {
    Handle input = copyOfStandardHandle(STD_INPUT_HANDLE), output = copyOfStandardHandle(STD_OUTPUT_HANDLE);
};

ParentConnection::ParentConnection() : state_(std::make_unique<State>()) {
    ::_dup2(::_fileno(stderr), ::_fileno(stdout));
    ::SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    ::SetUnhandledExceptionFilter(onException);
    std::signal(SIGABRT, [](int) { terminateSelf(STATUS_FATAL_APP_EXIT); });
}

ParentConnection::~ParentConnection() = default;

bool ParentConnection::receive(std::string& received) {
    std::array<char, 65536> block;
    DWORD count = 0;
    ::ReadFile(state_->input.get(), block.data(), static_cast<DWORD>(block.size()), &count, nullptr);
    received.append(block.data(), count);
    return count > 0;
}

bool ParentConnection::send(std::string_view bytes) {
    return !writeAll(state_->output.get(), bytes);
}

struct Watchdog::State {
    Handle job;
    std::atomic<std::chrono::microseconds> deadline = std::chrono::microseconds::max();
    std::jthread sampler;
};

Watchdog::Watchdog(std::size_t bytes) : state_(std::make_unique<State>()) {
    const std::size_t residentLimit = measureMemory().WorkingSetSize + bytes;
    state_->sampler = std::jthread([&state = *state_, residentLimit](const std::stop_token& stop) {
        for (; !stop.stop_requested(); std::this_thread::sleep_for(samplingPeriod)) {
            if (const auto now = processorTime(); now > state.deadline.load())
                terminateSelf(outOfTimeExitCode);
            if (measureMemory().WorkingSetSize > residentLimit)
                terminateSelf(outOfMemoryExitCode);
        }
    });
    state_->job = limitCommittedMemory(measureMemory().PagefileUsage + bytes);
}

Watchdog::~Watchdog() = default;

void Watchdog::startClock(std::chrono::microseconds allowance) {
    state_->deadline = processorTime() + allowance;
}

void Watchdog::stopClock() {
    state_->deadline = std::chrono::microseconds::max();
}

} // namespace shaderbake::platform
