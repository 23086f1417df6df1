#include "platform/process.h"

#include "platform/posix/descriptor.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <thread>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#endif

namespace shaderbake::platform {
namespace {

/// The descriptors that become a child's standard input, output and error.
using StandardStreams = std::array<int, 3>;

pid_t spawnProcess(const CommandLine& command, const StandardStreams& streams) {
    std::vector<char*> words{const_cast<char*>(command.program.c_str())};
    for (const std::string& argument : command.arguments)
        words.push_back(const_cast<char*>(argument.c_str()));
    words.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    for (int number = 0; const int stream : streams)
        ::posix_spawn_file_actions_adddup2(&actions, stream, number++);
    if (!command.directory.empty())
        ::posix_spawn_file_actions_addchdir_np(&actions, command.directory.c_str());
    pid_t process = 0;
    const int error = ::posix_spawnp(&process, words[0], &actions, nullptr, words.data(), environ);
    ::posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        throw std::system_error(error, std::generic_category());
    return process;
}

ProcessEnd endOf(int status) {
    if (WIFSIGNALED(status))
        return {.cause = ProcessEnd::Cause::Crashed, .crash = ::strsignal(WTERMSIG(status))};
    return {.exitCode = WEXITSTATUS(status)};
}

ProcessEnd awaitEnd(pid_t process) {
    int status = 0;
    retryIfInterrupted([&] { return ::waitpid(process, &status, 0); });
    return endOf(status);
}

ProcessEnd awaitEnd(pid_t process, std::chrono::milliseconds timeout) {
    const auto deadline = std::chrono::steady_clock::now() + timeout;
    int status = 0;
    while (::waitpid(process, &status, WNOHANG) == 0) {
        if (std::chrono::steady_clock::now() > deadline) {
            ::kill(process, SIGKILL);
            awaitEnd(process);
            return {ProcessEnd::Cause::TimedOut};
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    return endOf(status);
}

/// Unlike a pipe, it cannot fill up and leave both processes waiting.
class ScratchFile {
public:
    explicit ScratchFile(std::string_view content = "") : file_(std::tmpfile(), &std::fclose) {
        if (!file_ || writeAll(descriptor(), content) || ::lseek(descriptor(), 0, SEEK_SET) != 0)
            throw std::system_error(lastError());
    }

    int descriptor() const { return ::fileno(file_.get()); }

    std::string content() const {
        std::string text;
        std::array<char, 65536> block{};
        ssize_t count = 0;
        while ((count = ::pread(descriptor(), block.data(), block.size(), static_cast<off_t>(text.size()))) > 0)
            text.append(block.data(), static_cast<std::size_t>(count));
        return text;
    }

private:
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

/// Sockets and not pipes, since only they can be written to without the risk of a SIGPIPE.
struct SocketPair {
    Descriptor parent, child;
};

#ifdef __APPLE__
constexpr int socketFlags = 0, sendFlags = 0;
#else
constexpr int socketFlags = SOCK_CLOEXEC, sendFlags = MSG_NOSIGNAL;
#endif

SocketPair openSocketPair() {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | socketFlags, 0, ends.data()) != 0)
        throw std::system_error(lastError());
    ::fcntl(ends[0], F_SETFL, O_NONBLOCK);
#ifdef __APPLE__
    const int on = 1;
    ::setsockopt(ends[0], SOL_SOCKET, SO_NOSIGPIPE, &on, sizeof on);
    for (const int end : ends)
        ::fcntl(end, F_SETFD, FD_CLOEXEC);
#endif
    return {Descriptor(ends[0]), Descriptor(ends[1])};
}

Descriptor openNullDevice() {
    Descriptor device(::open("/dev/null", O_RDWR | O_CLOEXEC));
    if (!device)
        throw std::system_error(lastError());
    return device;
}

} // namespace

ProgramOutput runProgram(const CommandLine& command, std::string_view input, std::chrono::milliseconds timeout) {
    const ScratchFile in(input), out, err;
    ProcessEnd end = awaitEnd(spawnProcess(command, {in.descriptor(), out.descriptor(), err.descriptor()}), timeout);
    return {std::move(end), out.content(), err.content()};
}

struct ChildProcess::State {
    State(pid_t process, Descriptor socket) : process(process), socket(std::move(socket)) {}
    ~State() {
        if (process != 0) {
            ::kill(process, SIGKILL);
            awaitEnd(process);
        }
    }

    /// Zero once it has been waited for, after which the number may be another process's.
    pid_t process;
    Descriptor socket;
    std::string unsent;
};

ChildProcess::ChildProcess(std::unique_ptr<State> state) : state_(std::move(state)) {}
ChildProcess::ChildProcess(ChildProcess&&) noexcept = default;
ChildProcess& ChildProcess::operator=(ChildProcess&&) noexcept = default;
ChildProcess::~ChildProcess() = default;

ChildProcess ChildProcess::spawn(const CommandLine& command) {
    SocketPair sockets = openSocketPair();
    const pid_t process = spawnProcess(command, {sockets.child.get(), sockets.child.get(), openNullDevice().get()});
    return ChildProcess(std::make_unique<State>(process, std::move(sockets.parent)));
}

ChildProcess ChildProcess::fork(const std::function<void()>& body) {
    SocketPair sockets = openSocketPair();
    const Descriptor nowhere = openNullDevice();
    const pid_t process = ::fork();
    if (process < 0)
        throw std::system_error(lastError());
    if (process == 0) {
        sockets.parent.close();
        ::dup2(sockets.child.get(), STDIN_FILENO);
        ::dup2(sockets.child.get(), STDOUT_FILENO);
        ::dup2(nowhere.get(), STDERR_FILENO);
        // Neither an exception nor an exit handler may take the child back into its parent's code.
        [&]() noexcept { body(); }();
        ::_exit(0);
    }
    return ChildProcess(std::make_unique<State>(process, std::move(sockets.parent)));
}

void ChildProcess::send(std::string_view bytes) {
    state_->unsent += bytes;
}

bool ChildProcess::exchange(std::string& received) {
    const int socket = state_->socket.get();
    if (std::string& unsent = state_->unsent; !unsent.empty())
        if (const ssize_t sent = ::send(socket, unsent.data(), unsent.size(), sendFlags); sent > 0)
            unsent.erase(0, static_cast<std::size_t>(sent));
    std::array<char, 65536> block;
    const ssize_t count = ::recv(socket, block.data(), block.size(), 0);
    if (count > 0)
        received.append(block.data(), static_cast<std::size_t>(count));
    return count > 0 || (count < 0 && (errno == EAGAIN || errno == EINTR));
}

void ChildProcess::waitForAny(std::span<ChildProcess* const> children) {
    std::vector<pollfd> sockets;
    for (const ChildProcess* child : children) {
        const State& state = *child->state_;
        sockets.push_back(
            {state.socket.get(), static_cast<short>(state.unsent.empty() ? POLLIN : POLLIN | POLLOUT), 0});
    }
    if (::poll(sockets.data(), static_cast<nfds_t>(sockets.size()), -1) < 0 && errno != EINTR)
        throw std::system_error(lastError(), "cannot wait for a child process");
}

void ChildProcess::kill() {
    if (state_->process != 0)
        ::kill(state_->process, SIGKILL);
}

ProcessEnd ChildProcess::wait() {
    state_->socket.close();
    return state_->process == 0 ? ProcessEnd() : awaitEnd(std::exchange(state_->process, 0));
}

} // namespace shaderbake::platform
