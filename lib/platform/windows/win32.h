// What the files here share: owned handles, and conversion to and from the system's UTF-16.
#pragma once

#include <windows.h>

#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace shaderbake::platform {

inline std::error_code lastError() {
    return {static_cast<int>(::GetLastError()), std::system_category()};
}

/// Owns a handle, or nothing if the call that made it failed.
class Handle {
public:
    explicit Handle(HANDLE handle = nullptr) : handle_(handle == INVALID_HANDLE_VALUE ? nullptr : handle) {}
    Handle(Handle&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
    Handle& operator=(Handle&& other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Handle() {
        if (handle_)
            ::CloseHandle(handle_);
    }

    /// Throws std::system_error if the call that made `handle` failed.
    static Handle require(HANDLE handle);

    explicit operator bool() const { return handle_ != nullptr; }
    HANDLE get() const { return handle_; }

private:
    HANDLE handle_;
};

std::wstring toUtf16(std::string_view text);
std::string toUtf8(std::wstring_view text);

/// Calls `query(buffer, size)` with a buffer that is large enough. Like most of Win32, it must return the length that
/// it wrote, or at least `size` if that is too little, or zero if it fails.
template <typename Query>
std::wstring queryString(Query query) {
    for (std::wstring text(MAX_PATH, L'\0');; text.resize(2 * text.size())) {
        if (const DWORD length = query(text.data(), static_cast<DWORD>(text.size())); length < text.size()) {
            text.resize(length);
            return text;
        }
    }
}

std::error_code writeAll(HANDLE file, std::string_view bytes);
/// From the file's position to its end.
std::string readAll(HANDLE file, std::error_code& error);

} // namespace shaderbake::platform
