#pragma once

#include <string_view>

namespace shaderbake {

std::string_view version();
/// A hash of the source that this shaderbake was built from.
std::string_view sourceFingerprint();

} // namespace shaderbake
