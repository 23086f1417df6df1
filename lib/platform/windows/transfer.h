#pragma once

#include "platform/windows/win32.h"

#include <span>

namespace shaderbake::platform {

/// A read or a write that goes on in the background. Its buffer must outlive it.
class Transfer {
public:
    explicit Transfer(HANDLE pipe)
        : pipe_(pipe), event_(Handle::require(::CreateEventW(nullptr, TRUE, FALSE, nullptr))) {
        overlapped_.hEvent = event_.get();
    }
    Transfer(const Transfer&) = delete;
    Transfer& operator=(const Transfer&) = delete;
    ~Transfer() {
        if (DWORD count = 0; isPending_) {
            ::CancelIoEx(pipe_, &overlapped_);
            ::GetOverlappedResult(pipe_, &overlapped_, &count, TRUE);
        }
    }

    void read(std::span<char> buffer) {
        begin(::ReadFile(pipe_, buffer.data(), static_cast<DWORD>(buffer.size()), nullptr, &overlapped_));
    }
    void write(std::string_view bytes) {
        begin(::WriteFile(pipe_, bytes.data(), static_cast<DWORD>(bytes.size()), nullptr, &overlapped_));
    }

    /// The number of bytes moved, if it has just finished.
    std::size_t collect() {
        DWORD count = 0;
        if (!isPending_)
            return 0;
        const bool succeeded = ::GetOverlappedResult(pipe_, &overlapped_, &count, FALSE) != 0;
        isPending_ = !succeeded && ::GetLastError() == ERROR_IO_INCOMPLETE;
        isBroken_ = !succeeded && !isPending_;
        return succeeded ? count : 0;
    }

    bool isPending() const { return isPending_; }
    bool isBroken() const { return isBroken_; }
    bool isIdle() const { return !isPending_ && !isBroken_; }
    /// Is set when it finishes.
    HANDLE event() const { return event_.get(); }

private:
    void begin(BOOL hasFinished) {
        isPending_ = hasFinished || ::GetLastError() == ERROR_IO_PENDING;
        isBroken_ = !isPending_;
    }

    HANDLE pipe_;
    Handle event_;
    OVERLAPPED overlapped_{};
    bool isPending_ = false, isBroken_ = false;
};

} // namespace shaderbake::platform
