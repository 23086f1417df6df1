#include "platform/windows/win32.h"

#include <algorithm>

namespace shaderbake::platform {
namespace {

/// Sizes are 32 bits wide, and network drives refuse far less than that.
DWORD transferSize(std::size_t wanted) {
    return static_cast<DWORD>(std::min<std::size_t>(wanted, std::size_t{16} << 20));
}

} // namespace

Handle Handle::require(HANDLE handle) {
    Handle owned(handle);
    if (!owned)
        throw std::system_error(lastError());
    return owned;
}

std::wstring toUtf16(std::string_view text) {
    std::wstring wide(text.size(), L'\0');
    const int length = ::MultiByteToWideChar(CP_UTF8, 0, text.data(), static_cast<int>(text.size()), wide.data(),
                                             static_cast<int>(wide.size()));
    wide.resize(static_cast<std::size_t>(length));
    return wide;
}

std::string toUtf8(std::wstring_view text) {
    std::string narrow(3 * text.size(), '\0');
    const int length = ::WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()), narrow.data(),
                                             static_cast<int>(narrow.size()), nullptr, nullptr);
    narrow.resize(static_cast<std::size_t>(length));
    return narrow;
}

std::error_code writeAll(HANDLE file, std::string_view bytes) {
    for (DWORD count = 0; !bytes.empty(); bytes.remove_prefix(count))
        if (!::WriteFile(file, bytes.data(), transferSize(bytes.size()), &count, nullptr))
            return lastError();
    return {};
}

std::string readAll(HANDLE file, std::error_code& error) {
    error.clear();
    LARGE_INTEGER size{};
    if (!::GetFileSizeEx(file, &size))
        error = lastError();
    std::string content(static_cast<std::size_t>(size.QuadPart), '\0');
    std::size_t filled = 0;
    for (DWORD count = 1; count > 0 && filled < content.size(); filled += count)
        if (!::ReadFile(file, &content[filled], transferSize(content.size() - filled), &count, nullptr))
            error = lastError();
    content.resize(filled);
    return content;
}

} // namespace shaderbake::platform
