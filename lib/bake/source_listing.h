#pragma once

#include "program/program.h"

namespace shaderbake {

/// A stage's GLSL with all its #if guards, under a #version line and the defines of the axes that are pinned.
std::string listSource(const Program& program, const StageSource& stage);

} // namespace shaderbake
