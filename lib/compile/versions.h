// Which compilers this build of shaderbake has.
#pragma once

#include "base/hash.h"

#include <map>

namespace shaderbake {

/// By library name, for people to read. SPIRV-Cross numbers only its C interface, so several releases share a number.
std::map<std::string, std::string> compilerVersions();

/// For cache keys. It differs when any of the libraries does, even by a patch that leaves its version alone.
Hash compilerFingerprint();

/// A hash of the library files that were linked, which fingerprint.cmake makes.
std::string_view linkedLibrariesHash();

} // namespace shaderbake
