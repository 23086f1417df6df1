#pragma once

#include "cache/manifest.h"

namespace shaderbake {

/// C++ for each program's World and Material blocks: padded structs, with every offset asserted.
/// `outerNamespace` may be nested, as in "game::shaders".
std::string toStructHeader(const Manifest& manifest, std::string_view outerNamespace);

bool isCppNamespace(std::string_view name);

} // namespace shaderbake
