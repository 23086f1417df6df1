#pragma once

#include "base/source.h"

#include <optional>

namespace shaderbake {

/// A text file as editors save it, turned into UTF-8 with "\n" line ends and no byte-order mark.
/// Reads UTF-8 and UTF-16 (marked or not), and takes anything else for Windows-1252. Nothing if it is not text.
std::optional<std::string> decodeText(std::string_view bytes);

Encoding encodingOf(std::string_view bytes);

/// Bytes in the valid UTF-8 character at the start of `text`, or 0.
std::size_t utf8Length(std::string_view text);

} // namespace shaderbake
