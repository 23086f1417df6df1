// What Iris defines for a pack: the standard macros, and the axes for those that differ between players.
#pragma once

#include "formats/iris/property_file.h"
#include "program/axis.h"

#include <set>

namespace shaderbake::iris {

inline constexpr std::string_view platformAxis = "platform", macPlatform = "macos";
inline constexpr std::string_view distantHorizons = "DISTANT_HORIZONS";

/// iris.features.required and iris.features.optional.
struct Features {
    std::set<std::string_view> required, optional;

    static Features read(const std::vector<Property>& properties, Diagnostics& diagnostics);
    bool has(std::string_view feature) const { return required.contains(feature) || optional.contains(feature); }
};

/// Reports each required feature that makes Iris refuse the pack on macOS.
void reportFeaturesBeyondMacOs(const std::vector<Property>& properties, Diagnostics& diagnostics);

/// GLSL sees IRIS_FEATURE_X for the optional features only; shaders.properties sees it for all.
enum class Reader { Glsl, Properties };

/// The platform first, then the mods and versions. There is no macOS if the pack requires what that lacks.
std::vector<Axis> environmentAxes(const Features& features, Reader reader);

/// The macros that are the same for every player.
std::vector<glsl::Define> standardMacros();

} // namespace shaderbake::iris
