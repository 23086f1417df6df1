// Makes std::filesystem::path read narrow strings as UTF-8 under MinGW. The build includes it ahead of every file.
//
// There, libstdc++ 12 writes a path as UTF-8 but reads one as Latin-1, so a name with an accent does not survive
// path(p.string()). No locale changes that. The other way out is an explicit conversion wherever a string becomes a
// path, and nothing would notice a missing one on Linux.
#pragma once

#include <filesystem>

namespace shaderbake::platform {
std::wstring toUtf16(std::string_view text);
}

template <>
inline auto std::filesystem::path::_S_convert(const char* first, const char* last) {
    return shaderbake::platform::toUtf16({first, last});
}
