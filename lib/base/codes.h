#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::codes {

inline constexpr Code missingFile{"missing-file", Severity::Error, "A file is in none of the asset roots."};
inline constexpr Code wrongCase{"wrong-case", Severity::Error, "A path differs from the file's name in letter case."};
inline constexpr Code outsideRoot{"outside-root", Severity::Error, "A path or link leads out of the asset roots."};
inline constexpr Code unreadableFile{"unreadable-file", Severity::Error, "A file cannot be read, or is not text."};
inline constexpr Code badArchive{"bad-archive", Severity::Error, "A zip or jar is damaged, too large or unsafe."};
inline constexpr Code overLimit{"over-limit", Severity::Error, "Input is past one of the documented limits."};
inline constexpr Code jsonSyntax{"json-syntax", Severity::Error, "A file is not valid JSON."};
inline constexpr Code jsonShape{"json-shape", Severity::Error, "A JSON value is missing or of the wrong kind."};
inline constexpr Code unknownKey{"unknown-key", Severity::Error, "A JSON object has a key that means nothing there."};

inline constexpr std::array all{&missingFile, &wrongCase,  &outsideRoot, &unreadableFile, &badArchive,
                                &overLimit,   &jsonSyntax, &jsonShape,   &unknownKey};

} // namespace shaderbake::codes
