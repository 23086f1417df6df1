#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::dolphin::codes {

inline constexpr Code encoding{"dolphin-encoding", Severity::Warning,
                               "A file is saved in a form that Dolphin misreads."};
inline constexpr Code badValue{"dolphin-value", Severity::Error, "A JSON value is not one that Dolphin takes there."};
inline constexpr Code badAsset{"dolphin-asset", Severity::Error,
                               "An asset is undefined, defined twice, or of the wrong kind for its use."};
inline constexpr Code badTexture{"dolphin-texture", Severity::Error,
                                 "A texture cannot be loaded, or does not fit its sampler."};
inline constexpr Code noValue{"dolphin-no-value", Severity::Error,
                              "A sampler lacks its default, or a material's item its value."};
inline constexpr Code mismatch{"dolphin-mismatch", Severity::Error,
                               "A material and its shader disagree on a property."};
inline constexpr Code textureOrder{"dolphin-texture-order", Severity::Error,
                                   "A material lists a number before a texture."};
inline constexpr Code entryPoint{"dolphin-entry-point", Severity::Error,
                                 "A shader has no custom_main that Dolphin can call."};
inline constexpr Code surroundings{"dolphin-wrapper", Severity::Error,
                                   "A shader does not fit the code that Dolphin puts around it."};
inline constexpr Code renaming{"dolphin-renaming", Severity::Error, "Dolphin's renaming of globals breaks a shader."};
inline constexpr Code hiddenBuiltin{"dolphin-hidden-builtin", Severity::Warning,
                                    "Once Dolphin has renamed it, a function hides the built-in of its name."};
inline constexpr Code someDraws{"dolphin-some-draws", Severity::Warning,
                                "A shader compiles only for draws with several textures or coordinates."};
inline constexpr Code otherDialect{"dolphin-dialect", Severity::Warning,
                                   "A shader is for an earlier or later Dolphin, and is not compiled."};
inline constexpr Code ignored{"dolphin-ignored", Severity::Warning, "Something in a mod may have no effect."};

inline constexpr std::array all{&encoding,      &badValue,     &badAsset,     &badTexture,   &noValue,
                                &mismatch,      &textureOrder, &entryPoint,   &surroundings, &renaming,
                                &hiddenBuiltin, &someDraws,    &otherDialect, &ignored};

} // namespace shaderbake::dolphin::codes
