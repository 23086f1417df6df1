#pragma once

#include "program/program.h"

namespace shaderbake {

/// Gives each numeric axis, as guesses, the values on both sides of every number that an #if compares it with.
void addComparedValues(Program& program);

} // namespace shaderbake
