// How much of everything one stage may use. docs/targets.md gives the sources of each target's figures.
#pragma once

#include <cstdint>
#include <string>

namespace shaderbake {

inline constexpr std::uint64_t unlimited = UINT64_MAX;

/// Every Vulkan, OpenGL and WebGL 2 device has this many attribute locations.
inline constexpr std::uint32_t portableAttributeSlots = 16;

/// How many of each kind of slot a stage has in Metal and Direct3D 11.
inline constexpr std::uint32_t samplerSlots = 16, textureSlots = 128, direct3dBlockSlots = 14, direct3dViewSlots = 64,
                               metalBufferSlots = 31;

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

} // namespace shaderbake
