// How much of everything one stage may use, by target and version. docs/targets.md gives the sources.
#pragma once

#include "bake/options.h"

namespace shaderbake {

inline constexpr std::uint64_t unlimited = UINT64_MAX;

/// The same fields say how much a stage needs.
struct Allowances {
    std::uint64_t samplers = unlimited, uniformBlocks = unlimited, storageBuffers = unlimited, images = unlimited;
    /// Metal has one kind of slot for both kinds of buffer; Direct3D for colour outputs and all that is written.
    std::uint64_t buffers = unlimited, outputsAndViews = unlimited;
    std::uint64_t blockBytes = unlimited;
    /// Of loose uniforms, where they stay loose.
    std::uint64_t uniformVectors = unlimited;
    std::uint64_t attributes = unlimited, attributeLocations = unlimited, varyings = unlimited, colors = unlimited;
    std::uint64_t groupWidth = unlimited, groupHeight = unlimited, groupDepth = unlimited, invocations = unlimited;
    std::uint64_t sharedBytes = unlimited;
};

struct ApiLimits {
    /// As in "Direct3D" or "OpenGL ES 3.0".
    std::string api;
    /// No device has more. Otherwise these are the least that a device may have.
    bool areHard;
    Allowances most;
};

ApiLimits limitsOf(Target target, glsl::Stage stage, const BakeOptions& options);

} // namespace shaderbake
