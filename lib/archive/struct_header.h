#pragma once

#include "cache/manifest.h"

namespace shaderbake {

/// C++ for each program's blocks, as padded structs with every offset asserted; its constants; its group size.
/// `outerNamespace` may be nested, as in "game::shaders".
std::string toStructHeader(const Manifest& manifest, std::string_view outerNamespace);

bool isCppNamespace(std::string_view name);

} // namespace shaderbake
