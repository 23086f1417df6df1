#pragma once

#include "formats/dolphin/reader.h"

namespace shaderbake::dolphin {

/// Checks one of a group's targets. Returns its type, or nothing after reporting that.
std::string checkTarget(const Json& target, const Reader& reader);

} // namespace shaderbake::dolphin
