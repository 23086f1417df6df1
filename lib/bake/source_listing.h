#pragma once

#include "program/program.h"

namespace shaderbake {

/// A stage's GLSL with all its #if guards, under a #version line and the defines of the axes that are pinned.
/// A declaration that gives way to the author's own is marked `shaderbake_supplied`.
std::string listSource(const Program& program, const StageSource& stage);

} // namespace shaderbake
