#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::codes {

inline constexpr Code badCondition{"bad-condition", Severity::Error, "A condition is malformed."};
inline constexpr Code badValue{"bad-value", Severity::Error, "A value does not fit its parameter or setting."};
inline constexpr Code unknownParameter{"unknown-parameter", Severity::Error, "No parameter has that name."};

inline constexpr Code standInTexture{"stand-in-texture", Severity::Warning,
                                     "A texture is not a PNG that can be read, so a picture shows a stand-in."};

inline constexpr std::array ofProgram{&badCondition, &badValue, &unknownParameter, &standInTexture};

} // namespace shaderbake::codes
