#pragma once

#include <exception>
#include <functional>
#include <utility>

namespace shaderbake {

/// Unwinds work that the caller no longer wants. It is no runtime_error, so nothing takes it for a failure.
struct Cancelled : std::exception {
    const char* what() const noexcept override { return "cancelled"; }
};

/// The caller's wish to stop, which long work asks about between its steps, from any thread.
class Cancellation {
public:
    Cancellation() = default;
    explicit Cancellation(std::function<bool()> isRequested) : isRequested_(std::move(isRequested)) {}

    void throwIfRequested() const {
        if (isRequested_ && isRequested_())
            throw Cancelled();
    }

private:
    std::function<bool()> isRequested_;
};

} // namespace shaderbake
