#pragma once

#include "base/diagnostic.h"

namespace shaderbake::codes {

inline constexpr Code standInTexture{"stand-in-texture", Severity::Warning,
                                     "A texture is not a PNG that can be read, so a picture shows a stand-in."};

} // namespace shaderbake::codes
