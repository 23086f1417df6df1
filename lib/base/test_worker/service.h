// A service that misbehaves on request, for the tests of WorkerPool. The program beside this file serves it.
#pragma once

#include "base/limits.h"
#include "base/worker_pool.h"

#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <thread>

namespace shaderbake::testing {

inline void spinFor(std::chrono::milliseconds duration) {
    for (const auto end = std::chrono::steady_clock::now() + duration; std::chrono::steady_clock::now() < end;) {
    }
}

/// Answers with the request and a '!', unless the request names something worse to do.
inline WorkerService unrulyService() {
    // Address space that is claimed before the limit is set and touched after, as mimalloc's arena is.
    constexpr std::size_t arenaBytes = 256 * limits::mebibyte;
    const std::shared_ptr<char> arena(static_cast<char*>(std::malloc(arenaBytes)), std::free);

    const auto answer = [arena](std::string_view request) {
        if (request == "crash")
            std::raise(SIGSEGV);
        if (request == "throw")
            throw std::runtime_error("thrown");
        if (request == "spin")
            spinFor(std::chrono::hours(1));
        if (request == "sleep")
            std::this_thread::sleep_for(std::chrono::milliseconds(500));
        if (request == "print" && std::puts("noise") >= 0)
            std::fflush(stdout);
        if (request == "hoard")
            return std::string(200 * limits::mebibyte, 'x').substr(0, 1);
        if (request == "fill the arena") {
            for (std::size_t i = 0; i < arenaBytes; i += 1024)
                static_cast<volatile char*>(arena.get())[i] = 1;
            spinFor(std::chrono::milliseconds(200));
        }
        return std::string(request) + "!";
    };
    const auto warmUp = [](std::string_view request) {
        if (request == "cold")
            spinFor(std::chrono::milliseconds(600));
    };
    return {"unruly", answer, warmUp};
}

} // namespace shaderbake::testing
