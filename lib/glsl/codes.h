#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::glsl::codes {

inline constexpr Code preprocessor{"preprocessor", Severity::Error, "A directive or macro call is malformed."};
inline constexpr Code errorDirective{"error-directive", Severity::Error, "An #error line is active."};
inline constexpr Code declaration{"glsl-declaration", Severity::Error,
                                  "A uniform, input or output is declared in a way that cannot be laid out."};
inline constexpr Code strayCharacter{"stray-character", Severity::Error,
                                     "A character beyond ASCII stands outside a comment."};
inline constexpr Code notInVersion{"not-in-version", Severity::Error,
                                   "The requested GLSL version cannot express this."};
inline constexpr Code notOnPlatform{"not-on-platform", Severity::Error,
                                    "A platform that the game must run on lacks this."};

inline constexpr std::array all{&notOnPlatform, &preprocessor, &errorDirective,
                                &declaration,   &notInVersion, &strayCharacter};

} // namespace shaderbake::glsl::codes
