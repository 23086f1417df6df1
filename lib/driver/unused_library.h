#pragma once

#include "driver/session.h"

namespace shaderbake::driver {

/// Compiles the library items that no chosen program holds, each alone, and reports their errors.
/// Returns how many got a verdict.
std::size_t checkUnusedLibrary(Session& session);

} // namespace shaderbake::driver
