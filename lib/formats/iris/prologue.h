// What Iris supplies to a stage: the built-ins of the compatibility profile, and a few names of its own.
#pragma once

#include "formats/iris/passes.h"
#include "glsl/repairs.h"

#include <functional>

namespace shaderbake::iris {

using NameTest = std::function<bool(std::string_view)>;

inline constexpr std::string_view positionAttribute = "iris_Vertex";

/// For a lone .fsh.
inline constexpr std::string_view stockVertexStage = "void main() {\n"
                                                     "    gl_Position = ftransform();\n"
                                                     "    gl_FrontColor = gl_Color;\n"
                                                     "    gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0;\n"
                                                     "    gl_TexCoord[1] = gl_TextureMatrix[1] * gl_MultiTexCoord1;\n"
                                                     "}\n";

struct Prologue {
    std::string text;
    /// As in StageSource.
    std::vector<std::uint32_t> fallbacks;
};

glsl::Repairs repairsOfIris();

/// Only what the program names, so that the rest costs nothing.
Prologue writePrologue(const EntryName& entry, glsl::Stage stage, const NameTest& isNamed);

} // namespace shaderbake::iris
