#pragma once

#include "glsl/unit.h"
#include "program/program.h"

namespace shaderbake {

/// Warns of each uniform in use that the engine knows, and yet will not give a value.
void checkFeeds(std::span<const Feed> feeds, std::span<const glsl::Variable> variables, Diagnostics& diagnostics);

} // namespace shaderbake
