// How a caller follows a request, and stops it.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace shaderbake::api {

/// Each is optional.
struct Observer {
    /// Called on the requesting thread after each stage that had to be compiled.
    std::function<void(std::size_t done, std::size_t total)> progress{};
    /// Called on the requesting thread, with why a stage has to be compiled.
    std::function<void(const std::string& line)> explain{};
    /// Asked often, from any thread. Once it says yes, the request ends with Status::Cancelled: no manifest is
    /// replaced, and the stages compiled so far are kept for the next request.
    std::function<bool()> isCancelled{};
};

} // namespace shaderbake::api
