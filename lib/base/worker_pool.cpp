#include "base/worker_pool.h"

#include "base/bytes.h"
#include "base/errors.h"
#include "base/limits.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>
#include <numeric>
#include <optional>

namespace shaderbake {
namespace {

constexpr int workerSocket = 3;

[[noreturn]] void failTo(const std::string& action) {
    throw EnvironmentError("cannot " + action + ": " + std::generic_category().message(errno));
}

/// Takes one length-prefixed message off the front, if it is all there.
std::optional<std::string> takeMessage(std::string& buffer) {
    constexpr std::size_t header = 4;
    if (buffer.size() < header || buffer.size() - header < fromBytes<std::size_t>(buffer))
        return std::nullopt;
    auto message = fromBytes<std::string>(buffer);
    buffer.erase(0, header + message.size());
    return message;
}

/// Returns what recv did.
ssize_t receiveInto(std::string& buffer, int socket, int flags) {
    std::array<char, 65536> chunk;
    const ssize_t count = ::recv(socket, chunk.data(), chunk.size(), flags);
    buffer.append(chunk.data(), count > 0 ? static_cast<std::size_t>(count) : 0);
    return count;
}

void limitMemory(std::size_t mebibytes) {
    // The limit counts what was inherited too.
    std::ifstream statm("/proc/self/statm");
    std::size_t dataPages = 0;
    for (int field = 0; field < 6; ++field)
        statm >> dataPages;
    const rlim_t bytes = dataPages * static_cast<std::size_t>(::sysconf(_SC_PAGESIZE)) + mebibytes * limits::mebibyte;
    const rlimit data{bytes, bytes}, core{0, 0};
    ::setrlimit(RLIMIT_DATA, &data);
    ::setrlimit(RLIMIT_CORE, &core);
}

/// Leaves the worker with its socket and nothing else of its parent's: no lock, no terminal, no handlers.
void isolate(int socket) {
    ::dup2(socket, workerSocket);
    ::closefrom(workerSocket + 1);
    const int nowhere = ::open("/dev/null", O_RDWR);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        ::dup2(nowhere, stream);
    for (const int signal : {SIGSEGV, SIGABRT, SIGILL, SIGFPE, SIGBUS, SIGINT, SIGTERM, SIGPROF})
        std::signal(signal, SIG_DFL);
}

[[noreturn]] void serve(const WorkerPool::Service& service, WorkerLimits limits) noexcept {
    limitMemory(limits.mebibytes);
    const auto microseconds = static_cast<std::int64_t>(limits.seconds * 1e6);
    const itimerval allowance{{}, {microseconds / 1'000'000, static_cast<suseconds_t>(microseconds % 1'000'000)}};
    for (std::string buffer; receiveInto(buffer, workerSocket, 0) > 0;) {
        while (const auto request = takeMessage(buffer)) {
            ::setitimer(ITIMER_PROF, &allowance, nullptr);
            const std::string answer = toBytes(service(*request));
            for (std::string_view rest = answer; !rest.empty();) {
                const ssize_t sent = ::send(workerSocket, rest.data(), rest.size(), MSG_NOSIGNAL);
                if (sent < 0)
                    ::_exit(0);
                rest.remove_prefix(static_cast<std::size_t>(sent));
            }
        }
    }
    ::_exit(0);
}

WorkerReply causeOfDeath(int status) {
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF)
        return {WorkerReply::Status::TimedOut, {}};
    return {WorkerReply::Status::Died, WIFSIGNALED(status) ? ::strsignal(WTERMSIG(status)) : "it exited"};
}

} // namespace

WorkerPool::WorkerPool(unsigned size, WorkerLimits limits, Service service)
    : limits_(limits), service_(std::move(service)), workers_(size) {}

WorkerPool::~WorkerPool() {
    for (const Worker& worker : workers_)
        if (worker.process != 0)
            ::kill(worker.process, SIGKILL);
    for (Worker& worker : workers_)
        if (worker.process != 0)
            stop(worker);
}

void WorkerPool::run(std::span<const std::string> requests,
                     const std::function<void(std::size_t, WorkerReply)>& receive) {
    std::deque<std::size_t> waiting(requests.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    for (std::size_t open = requests.size(); open > 0;) {
        std::vector<pollfd> sockets;
        for (Worker& worker : workers_) {
            // A few requests ahead, so that no worker waits while its answers are stored; none ahead near the end.
            constexpr std::size_t mostAhead = 4;
            while (!waiting.empty() &&
                   worker.requests.size() < std::min(mostAhead, 1 + waiting.size() / (2 * workers_.size()))) {
                if (worker.process == 0)
                    start(worker);
                worker.requests.push_back(waiting.front());
                worker.unsent += toBytes(requests[waiting.front()]);
                waiting.pop_front();
            }
            sockets.push_back(
                {worker.socket, static_cast<short>(worker.unsent.empty() ? POLLIN : POLLIN | POLLOUT), 0});
        }
        if (::poll(sockets.data(), sockets.size(), -1) < 0 && errno != EINTR)
            failTo("wait for the compilers");

        for (std::size_t i = 0; i < workers_.size(); ++i) {
            Worker& worker = workers_[i];
            const bool alive = sockets[i].revents == 0 || exchange(worker);
            const auto answer = [&](WorkerReply reply) {
                --open;
                const std::size_t request = worker.requests.front();
                worker.requests.pop_front();
                receive(request, std::move(reply));
            };
            while (auto message = takeMessage(worker.received))
                answer({WorkerReply::Status::Answered, std::move(*message)});
            if (alive)
                continue;
            if (const int status = stop(worker); !worker.requests.empty())
                answer(causeOfDeath(status));
            waiting.insert(waiting.begin(), worker.requests.begin(), worker.requests.end());
            worker = {};
        }
    }
}

void WorkerPool::start(Worker& worker) {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        failTo("connect to a compiler process");
    const pid_t process = ::fork();
    if (process < 0)
        failTo("start a compiler process");
    if (process == 0) {
        isolate(ends[1]);
        serve(service_, limits_);
    }
    ::close(ends[1]);
    worker.process = process;
    worker.socket = ends[0];
}

int WorkerPool::stop(Worker& worker) {
    ::close(worker.socket);
    int status = 0;
    while (::waitpid(worker.process, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
}

bool WorkerPool::exchange(Worker& worker) {
    if (!worker.unsent.empty())
        if (const ssize_t sent =
                ::send(worker.socket, worker.unsent.data(), worker.unsent.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
            sent > 0)
            worker.unsent.erase(0, static_cast<std::size_t>(sent));
    const ssize_t count = receiveInto(worker.received, worker.socket, MSG_DONTWAIT);
    return count > 0 || (count < 0 && (errno == EAGAIN || errno == EINTR));
}

} // namespace shaderbake
