// The one file that a game ships. runtime/shaderbake_runtime.h reads it, and docs/runtime.md gives its layout.
#pragma once

#include "cache/cache.h"

namespace shaderbake {

/// `manifest` and every object that it names, each once. Throws EnvironmentError if `cache` has lost one.
std::string toArchive(const Manifest& manifest, const Cache& cache);

/// Why the runtime refuses this file; empty if it does not.
std::string findArchiveFault(const fs::path& file);

} // namespace shaderbake
