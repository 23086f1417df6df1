#include "platform/console.h"

#include "platform/windows/win32.h"

namespace shaderbake::platform {
namespace {

HANDLE handleOf(Stream stream) {
    return ::GetStdHandle(stream == Stream::Output ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

} // namespace

std::error_code write(Stream stream, std::string_view bytes) {
    const HANDLE handle = handleOf(stream);
    if (DWORD mode = 0; !::GetConsoleMode(handle, &mode))
        return writeAll(handle, bytes);
    // UTF-16 needs no change to the console's code page, which would outlast this process.
    const std::wstring text = toUtf16(bytes);
    DWORD count = 0;
    for (std::wstring_view rest = text; !rest.empty(); rest.remove_prefix(count))
        if (!::WriteConsoleW(handle, rest.data(), static_cast<DWORD>(rest.size()), &count, nullptr))
            return lastError();
    return {};
}

std::optional<TerminalInfo> openTerminal(Stream stream) {
    const HANDLE handle = handleOf(stream);
    DWORD mode = 0;
    if (!::GetConsoleMode(handle, &mode))
        return std::nullopt;
    TerminalInfo terminal;
    terminal.takesEscapeCodes = ::SetConsoleMode(handle, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
    if (CONSOLE_SCREEN_BUFFER_INFO screen{}; ::GetConsoleScreenBufferInfo(handle, &screen))
        terminal.columns = static_cast<unsigned>(screen.srWindow.Right - screen.srWindow.Left + 1);
    return terminal;
}

} // namespace shaderbake::platform
