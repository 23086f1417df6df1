#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::codes {

inline constexpr Code nothingToDo{"nothing-to-do", Severity::Error, "A path holds nothing that shaderbake can read."};

inline constexpr std::array ofProject{&nothingToDo};

} // namespace shaderbake::codes
