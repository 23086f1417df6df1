#pragma once

#include <unistd.h>

#include <cerrno>
#include <string_view>
#include <system_error>
#include <utility>

namespace shaderbake::platform {

inline std::error_code lastError() {
    return {errno, std::generic_category()};
}

/// Repeats a system call for as long as a signal interrupts it.
template <typename Call>
auto retryIfInterrupted(Call call) {
    auto result = call();
    while (result < 0 && errno == EINTR)
        result = call();
    return result;
}

inline std::error_code writeAll(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = retryIfInterrupted([&] { return ::write(descriptor, bytes.data(), bytes.size()); });
        if (count < 0)
            return lastError();
        bytes.remove_prefix(static_cast<std::size_t>(count));
    }
    return {};
}

/// Owns a file descriptor, or the -1 of a call that failed.
class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    ~Descriptor() { close(); }

    explicit operator bool() const { return number_ >= 0; }
    int get() const { return number_; }

    /// A network file system may report a failed write only here.
    std::error_code close() {
        return number_ >= 0 && ::close(std::exchange(number_, -1)) != 0 ? lastError() : std::error_code();
    }

private:
    int number_;
};

} // namespace shaderbake::platform
