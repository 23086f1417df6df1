// Child processes, from the parent's side. Failures throw std::system_error.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace shaderbake::platform {

#ifdef _WIN32
inline constexpr bool canFork = false;
#else
inline constexpr bool canFork = true;
#endif

/// What separates the folders of PATH, and what an executable's name ends in.
inline constexpr char pathSeparator = canFork ? ':' : ';';
inline constexpr std::string_view executableSuffix = canFork ? "" : ".exe";

struct CommandLine {
    /// A bare name is looked for on PATH.
    std::filesystem::path program;
    std::vector<std::string> arguments{};
    /// Where it runs, if not where we do.
    std::filesystem::path directory{};
};

struct ProcessEnd {
    enum class Cause { Exited, Crashed, TimedOut };
    Cause cause = Cause::Exited;
    int exitCode = 0;
    /// How it crashed, in the system's words.
    std::string crash{};

    bool succeeded() const { return cause == Cause::Exited && exitCode == 0; }
};

struct ProgramOutput {
    ProcessEnd end;
    std::string out, err;
};

/// Runs a program to its end with `input` as its standard input, and kills it if `timeout` passes first.
ProgramOutput runProgram(const CommandLine& command, std::string_view input, std::chrono::milliseconds timeout);

/// A child whose standard input and output lead to this process. Its standard error is dropped.
class ChildProcess {
public:
    static ChildProcess spawn(const CommandLine& command);
    /// Runs `body` in a copy of this process, which then exits. Only where `canFork`.
    static ChildProcess fork(const std::function<void()>& body);

    ChildProcess(ChildProcess&&) noexcept;
    ChildProcess& operator=(ChildProcess&&) noexcept;
    /// Kills the child if it is still running.
    ~ChildProcess();

    /// Queues bytes for the child, which `exchange` passes on.
    void send(std::string_view bytes);
    /// Without waiting, sends what the child can take and appends what it wrote. False once its output has ended.
    bool exchange(std::string& received);
    /// Sleeps until `exchange` may have something to do for one of these.
    static void waitForAny(std::span<ChildProcess* const> children);

    /// Does not wait, so that several children can be dying at once.
    void kill();
    ProcessEnd wait();

private:
    struct State;
    explicit ChildProcess(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

} // namespace shaderbake::platform
