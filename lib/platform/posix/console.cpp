#include "platform/console.h"

#include "platform/posix/descriptor.h"

#include <sys/ioctl.h>

namespace shaderbake::platform {
namespace {

int descriptorOf(Stream stream) {
    return stream == Stream::Output ? STDOUT_FILENO : STDERR_FILENO;
}

} // namespace

std::error_code write(Stream stream, std::string_view bytes) {
    return writeAll(descriptorOf(stream), bytes);
}

std::optional<TerminalInfo> openTerminal(Stream stream) {
    if (::isatty(descriptorOf(stream)) != 1)
        return std::nullopt;
    winsize size{};
    ::ioctl(descriptorOf(stream), TIOCGWINSZ, &size);
    return TerminalInfo{.takesEscapeCodes = true, .columns = size.ws_col};
}

} // namespace shaderbake::platform
