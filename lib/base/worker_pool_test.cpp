#include "base/errors.h"
#include "base/test_worker/service.h"
#include "platform/process.h"
#include "testing/catch.h"
#include "testing/support.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

constexpr WorkerLimits tightLimits{.seconds = 0.3, .mebibytes = 64};

/// Runs the test once for each way in which this system can start workers.
WorkerCommand eachWayToStart() {
    const bool spawns = !platform::canFork || GENERATE(false, true);
    return spawns ? SHADERBAKE_TEST_WORKER : "";
}

/// A letter for each request: '.' for the right answer, 'x' for a wrong one, 't' for a time-out and 'd' for a death.
std::string outcomesOf(WorkerPool& pool, const std::vector<std::string>& requests) {
    std::string outcomes(requests.size(), '?');
    pool.run(requests, [&](std::size_t i, const WorkerReply& reply) {
        outcomes[i] = reply.status == WorkerReply::Status::TimedOut ? 't'
                      : reply.status == WorkerReply::Status::Died   ? 'd'
                      : reply.content == requests[i] + "!"          ? '.'
                                                                    : 'x';
    });
    return outcomes;
}

} // namespace

TEST_CASE("a worker that dies or runs away costs only its own request") {
    WorkerPool pool(GENERATE(1U, 3U), tightLimits, unrulyService(), eachWayToStart());
    const std::string large(3 * limits::mebibyte, 'c');
    CHECK(outcomesOf(pool, {"a", "crash", "b", "spin", "hoard", large, "d", "e", "f", "throw", "g"}) == ".d.td....d.");
}

TEST_CASE("memory that an allocator reserved beforehand counts against the limit") {
    WorkerPool pool(1, {.mebibytes = 64}, unrulyService(), eachWayToStart());
    CHECK(outcomesOf(pool, {"a", "fill the arena", "b"}) == ".d.");
}

TEST_CASE("waiting and warming up do not count against the time limit") {
    WorkerPool pool(1, tightLimits, unrulyService(), eachWayToStart());
    CHECK(outcomesOf(pool, {"a", "sleep", "cold"}) == "...");
}

TEST_CASE("any bytes reach a worker and come back, whatever else it prints") {
    WorkerPool pool(2, tightLimits, unrulyService(), eachWayToStart());
    CHECK(outcomesOf(pool, {"", "print", std::string("\r\n\x1a\0\n\xff", 6), "print"}) == "....");
    CHECK(outcomesOf(pool, std::vector<std::string>(40, std::string(100'000, 'a'))) == std::string(40, '.'));
}

TEST_CASE("a batch that is abandoned leaves nothing behind for the next") {
    WorkerPool pool(2, {}, unrulyService(), eachWayToStart());
    const std::vector<std::string> requests{"a", "spin", "b", "c", "d", "e", "f", "g"};
    CHECK_THROWS_WITH(pool.run(requests, [](std::size_t, const WorkerReply&) { throw std::runtime_error("stop"); }),
                      "stop");
    CHECK(outcomesOf(pool, {"x", "y", "z"}) == "...");
}

TEST_CASE("a worker command that is missing, or is another build, is the environment's fault") {
    const TemporaryFolder folder;
    WorkerPool missing(1, {}, unrulyService(), folder / "missing");
    CHECK_THROWS_AS(outcomesOf(missing, {"a"}), EnvironmentError);

    WorkerPool other(1, {}, {.identity = "another", .answer = nullptr}, SHADERBAKE_TEST_WORKER);
    CHECK_THROWS_WITH(outcomesOf(other, {"a"}), Contains("it is not this build of shaderbake"));
}
