// The built-ins of OpenGL's fixed-function pipeline, which core profiles, GLSL ES and Vulkan lack.
#pragma once

#include "glsl/unit.h"

#include <map>

namespace shaderbake::glsl {

/// A variable that is declared in place of a built-in.
struct StandIn {
    /// What the neighbouring stages and the manifest call it.
    std::string_view name;
    /// For an array: its size where the code indexes it freely.
    std::uint32_t fullSize = 0;
};

/// By identifier.
using StandIns = std::map<std::string_view, StandIn>;

/// Declares an ordinary attribute, varying or uniform for each built-in that the code names and its dialect lacks,
/// and makes the code use it. The author's own redeclarations stay, as repeats. Call it before lifting declarations.
StandIns replaceFixedFunction(Unit& unit, const AnalysisOptions& options);

} // namespace shaderbake::glsl
