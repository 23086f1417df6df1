#include "base/worker_pool.h"

#include "base/bytes.h"
#include "base/errors.h"
#include "base/limits.h"
#include "platform/process.h"
#include "platform/worker.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <deque>
#include <numeric>
#include <optional>

namespace shaderbake {
namespace {

using platform::ChildProcess;
using platform::ProcessEnd;
using platform::Watchdog;

/// WorkerLimits as they are sent, in fields of 32 bits.
struct LimitsMessage {
    std::uint32_t seconds = 0, microseconds = 0, mebibytes = 0;

    static LimitsMessage of(const WorkerLimits& limits) {
        const auto total = static_cast<std::uint64_t>(std::min<double>(limits.seconds, UINT32_MAX) * 1e6);
        constexpr std::size_t mostMebibytes = std::min<std::size_t>(UINT32_MAX, SIZE_MAX / 2 / limits::mebibyte);
        return {static_cast<std::uint32_t>(total / 1'000'000), static_cast<std::uint32_t>(total % 1'000'000),
                static_cast<std::uint32_t>(std::min(limits.mebibytes, mostMebibytes))};
    }

    template <typename Archive>
    void visit(Archive& archive) {
        archive(seconds, microseconds, mebibytes);
    }
};

std::string frameMessage(std::string message) {
    return toBytes(std::move(message));
}

/// Takes one message off the front, if it is all there.
std::optional<std::string> takeMessage(std::string& buffer) {
    constexpr std::size_t header = 4;
    if (buffer.size() < header || buffer.size() - header < fromBytes<std::size_t>(buffer))
        return std::nullopt;
    auto message = fromBytes<std::string>(buffer);
    buffer.erase(0, header + message.size());
    return message;
}

WorkerReply causeOfDeath(const ProcessEnd& end) {
    if (end.cause == ProcessEnd::Cause::Crashed)
        return {WorkerReply::Status::Died, end.crash};
    if (end.exitCode == Watchdog::outOfTimeExitCode)
        return {WorkerReply::Status::TimedOut, {}};
    return {WorkerReply::Status::Died, end.exitCode == Watchdog::outOfMemoryExitCode ? "out of memory" : "it exited"};
}

} // namespace

void serveRequests(const WorkerService& service) {
    platform::ParentConnection pool;
    std::string received;
    const auto nextMessage = [&] {
        auto message = takeMessage(received);
        while (!message && pool.receive(received))
            message = takeMessage(received);
        return message;
    };
    const auto first = pool.send(frameMessage(service.identity)) ? nextMessage() : std::nullopt;
    if (!first)
        return;
    const auto allowed = fromBytes<LimitsMessage>(*first);

    std::optional<Watchdog> watchdog;
    while (const auto request = nextMessage()) {
        if (service.warmUp)
            service.warmUp(*request);
        // Not before the first warm-up, so that the memory limit starts where it would for a forked worker.
        if (!watchdog)
            watchdog.emplace(allowed.mebibytes * limits::mebibyte);
        watchdog->startClock(std::chrono::seconds(allowed.seconds) + std::chrono::microseconds(allowed.microseconds));
        std::string answer = service.answer(*request);
        watchdog->stopClock();
        if (!pool.send(frameMessage(std::move(answer))))
            return;
    }
}

struct WorkerPool::Worker {
    std::optional<ChildProcess> process;
    bool isIdentified = false;
    std::string received;
    /// Sent and not yet answered, oldest first.
    std::deque<std::size_t> requests;
};

/// One call of `run`.
struct WorkerPool::Batch {
    std::span<const std::string> requests;
    const Receiver& receive;
    std::deque<std::size_t> unsent;
    std::size_t unanswered;
};

WorkerPool::WorkerPool(unsigned size, WorkerLimits limits, WorkerService service, WorkerCommand command)
    : limits_(limits), service_(std::move(service)), command_(std::move(command)), workers_(size) {
    assert(size > 0);
    // The pool never warms up, and nor need its forks.
    service_.warmUp = nullptr;
}

WorkerPool::~WorkerPool() {
    stopAll();
}

void WorkerPool::run(std::span<const std::string> requests, const Receiver& receive) {
    Batch batch{requests, receive, std::deque<std::size_t>(requests.size()), requests.size()};
    std::iota(batch.unsent.begin(), batch.unsent.end(), 0);
    try {
        while (batch.unanswered > 0) {
            std::vector<ChildProcess*> running;
            for (Worker& worker : workers_) {
                dispatch(worker, batch);
                if (worker.process)
                    running.push_back(&*worker.process);
            }
            ChildProcess::waitForAny(running);
            for (Worker& worker : workers_)
                if (worker.process)
                    collect(worker, batch);
        }
    } catch (...) {
        // Answers that are still to come would be taken for those of the next batch.
        stopAll();
        throw;
    }
}

void WorkerPool::dispatch(Worker& worker, Batch& batch) {
    // A few requests ahead, so that no worker waits while its answers are stored; none ahead near the end.
    constexpr std::size_t mostAhead = 4;
    while (!batch.unsent.empty() &&
           worker.requests.size() < std::min(mostAhead, 1 + batch.unsent.size() / (2 * workers_.size()))) {
        if (!worker.process)
            start(worker);
        worker.requests.push_back(batch.unsent.front());
        worker.process->send(frameMessage(batch.requests[batch.unsent.front()]));
        batch.unsent.pop_front();
    }
}

void WorkerPool::collect(Worker& worker, Batch& batch) {
    const bool isAlive = worker.process->exchange(worker.received);
    if (!checkIdentity(worker, isAlive))
        return;
    const auto answer = [&](WorkerReply reply) {
        if (worker.requests.empty())
            return;
        const std::size_t request = worker.requests.front();
        worker.requests.pop_front();
        --batch.unanswered;
        batch.receive(request, std::move(reply));
    };
    while (auto message = takeMessage(worker.received))
        answer({WorkerReply::Status::Answered, std::move(*message)});
    if (isAlive)
        return;
    // The oldest request killed it. The others go to whichever worker is free.
    answer(causeOfDeath(worker.process->wait()));
    batch.unsent.insert(batch.unsent.begin(), worker.requests.begin(), worker.requests.end());
    worker = {};
}

void WorkerPool::start(Worker& worker) {
    if (forks() && !platform::canFork)
        failToStart("this system cannot fork, and no worker command was given");
    try {
        worker.process = forks() ? ChildProcess::fork([&] { serveRequests(service_); })
                                 : ChildProcess::spawn({command_, {std::string(workerArgument)}});
    } catch (const std::system_error& error) {
        failToStart(error.code().message());
    }
    worker.process->send(frameMessage(toBytes(LimitsMessage::of(limits_))));
}

bool WorkerPool::checkIdentity(Worker& worker, bool isAlive) const {
    if (worker.isIdentified)
        return true;
    // Byte by byte, since what another program prints would be read as the length of a message that never ends.
    const std::string expected = frameMessage(service_.identity);
    worker.isIdentified = worker.received.starts_with(expected);
    if (worker.isIdentified)
        worker.received.erase(0, expected.size());
    else if (!expected.starts_with(worker.received))
        failToStart("it is not this build of shaderbake");
    else if (!isAlive)
        failToStart("it ended before it answered");
    return worker.isIdentified;
}

void WorkerPool::failToStart(std::string_view cause) const {
    throw EnvironmentError(forks() ? fmt::format("cannot start a compiler process: {}", cause)
                                   : fmt::format("cannot start '{}' as a compiler: {}", command_.string(), cause));
}

void WorkerPool::stopAll() {
    for (Worker& worker : workers_)
        if (worker.process)
            worker.process->kill();
    for (Worker& worker : workers_)
        worker = {};
}

} // namespace shaderbake
