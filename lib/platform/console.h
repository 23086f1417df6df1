#pragma once

#include <optional>
#include <string_view>
#include <system_error>

namespace shaderbake::platform {

enum class Stream { Output, Error };

/// Unbuffered. A file or a pipe gets exactly these bytes, and a console shows them as UTF-8.
std::error_code write(Stream stream, std::string_view bytes);

struct TerminalInfo {
    bool takesEscapeCodes = false;
    /// Zero if unknown.
    unsigned columns = 0;
};

/// Nothing if the stream is not a terminal. Turns escape codes on where they have to be asked for.
std::optional<TerminalInfo> openTerminal(Stream stream);

} // namespace shaderbake::platform
