// The names that Iris takes as entry points, and the order in which it runs them.
#pragma once

#include "glsl/language.h"

#include <compare>

namespace shaderbake::iris {

enum class Phase { Setup, Begin, Shadow, ShadowComposite, Prepare, Solid, Deferred, Translucent, Composite, Final };

/// What a file's name says. Sorts in the order of running.
struct EntryName {
    Phase phase = Phase::Setup;
    int number = 0;
    /// The computes of a pass come before its draw.
    bool isDraw = false;
    /// "composite2", "gbuffers_water".
    std::string pass{};
    /// Of a compute program after the first, as in composite2_a. Otherwise 0.
    char letter = 0;

    /// As in shaders.properties: "composite2_a".
    std::string stem() const { return letter ? pass + '_' + letter : pass; }
    bool drawsGeometry() const;
    /// The STAGE of texture.STAGE.sampler.
    std::string_view textureStage() const;
    auto operator<=>(const EntryName&) const = default;
};

/// By the extension.
std::optional<glsl::Stage> stageOfFile(std::string_view fileName);
std::optional<EntryName> parseEntryName(std::string_view fileName);

/// The program that draws in place of a missing one, or nothing.
std::string fallbackOf(std::string_view pass);

} // namespace shaderbake::iris
