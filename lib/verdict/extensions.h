// Extensions that desktop drivers have, and that glslang knows only in part or not at all.
#pragma once

#include "program/engine_build.h"

namespace shaderbake::verdict {

struct DesktopExtension {
    /// Without its GL_.
    std::string_view name;
    /// The first version of GLSL under which drivers offer it, and the one that has all of it.
    int offeredFrom, coreFrom;
    /// Code that uses it has a word that starts with one of these. Empty if it can be used without any.
    std::string_view words{};
};

/// Null for an extension that is not one of them.
const DesktopExtension* findDesktopExtension(std::string_view name);

/// The latest version of GLSL on macOS.
inline constexpr int macOsVersion = 410;

/// Whether it is certain that the platform has no such extension.
bool lacksExtension(Platform platform, std::string_view name);

/// The version that has all which the stage's `code` takes from those extensions. Its own, if it takes nothing.
glsl::Version versionWithExtensions(const EngineStage& stage, glsl::Tokens code, Platform platform);

} // namespace shaderbake::verdict
