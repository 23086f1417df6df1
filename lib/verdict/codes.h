#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::verdict::codes {

inline constexpr Code driverRefuses{"driver", Severity::Error,
                                    "With --driver: this machine's OpenGL driver refuses it."};
inline constexpr Code driverTooOld{
    "driver-too-old", Severity::Warning,
    "With --driver: this machine's OpenGL driver lacks the GLSL version, and cannot judge."};
inline constexpr Code patchedVarying{"patched-varying", Severity::Warning,
                                     "Two stages disagree on a varying, and the engine papers over it."};

inline constexpr std::array all{&driverRefuses, &driverTooOld, &patchedVarying};

} // namespace shaderbake::verdict::codes
