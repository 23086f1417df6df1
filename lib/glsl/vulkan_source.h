// Source that is Vulkan's GLSL already. It goes to the compiler as the author wrote it, so that all that glslang knows
// can be baked. We only read its interface, and add the bindings and locations.
#pragma once

#include "glsl/writer.h"

namespace shaderbake::glsl {

struct VulkanSourceOptions {
    Stage stage = Stage::Vertex;
    /// For a stage with no #version.
    Version version{450};
    /// Makes the block of push constants an ordinary uniform block.
    bool lowersPushConstants = false;
};

/// Each Declaration's position is where more qualifiers can go. Faults in declarations are left to the compiler.
Unit analyzeVulkan(Preprocessed preprocessed, const MappedText& source, const VulkanSourceOptions& options,
                   Diagnostics& diagnostics);

/// What writeVulkan does with such a unit.
Output writeAsAuthored(Unit& unit, std::span<const Placement> placements, ClipSpace clipSpace);

/// The version that a `#version` line names, from its '#' on.
std::optional<Version> versionIn(Tokens line);

} // namespace shaderbake::glsl
