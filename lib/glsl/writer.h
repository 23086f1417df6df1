// A Unit back to GLSL, for Vulkan or for one version of OpenGL.
#pragma once

#include "glsl/placement.h"
#include "glsl/unit.h"

namespace shaderbake::glsl {

/// A whole stage. Points into its Unit.
struct Output {
    /// #version and #extension, a line each, with the token that a fault in the line is laid at.
    std::vector<std::pair<std::string, Token>> directives;
    std::vector<Token> tokens;
};

/// What to do to gl_Position.
enum class ClipSpace { Unchanged, FromOpenGl };

/// Loose uniforms go into std140 blocks, and all gets its binding or location. One Placement for each variable.
Output writeVulkan(Unit& unit, std::span<const Placement> placements, ClipSpace clipSpace);

/// In the unit's dialect, with loose uniforms. Reports what that version cannot express.
Output writeVersion(Unit& unit, std::span<const Placement> placements, const MappedText& source,
                    Diagnostics& diagnostics);

} // namespace shaderbake::glsl
