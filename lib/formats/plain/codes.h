#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::plain::codes {

inline constexpr Code notGlsl{"not-glsl", Severity::Error,
                              "A file is in a shading language that shaderbake does not read."};
inline constexpr Code badInclude{"bad-include", Severity::Error,
                                 "An #include names no file, or includes form a cycle."};
inline constexpr Code badPragma{"bad-pragma", Severity::Error, "A multi_compile or shader_feature line is malformed."};
inline constexpr Code badProgram{"bad-program", Severity::Error,
                                 "Stage files do not make a program, or an entry of \"shaders\" finds none."};

inline constexpr std::array all{&notGlsl, &badInclude, &badPragma, &badProgram};

} // namespace shaderbake::plain::codes
