#include "project/starter.h"

#include <array>

namespace shaderbake {
namespace {

constexpr std::string_view starterMaterial =
    R"(// Each parameter that a Condition names doubles the permutations: see 'shaderbake list'.
MaterialDef Starter {
    MaterialParameters {
        Color Color : 1.0 0.6 0.2 1.0
        Texture2D ColorMap
        Float StripeCount
    }

    Technique {
        WorldParameters {
            WorldViewProjectionMatrix
        }

        VertexShaderNodes {
            ShaderNode Vertex {
                Definition : CommonVert : Common/MatDefs/ShaderNodes/Common/CommonVert.j3sn
                InputMappings {
                    worldViewProjectionMatrix = WorldParam.WorldViewProjectionMatrix
                    modelPosition = Global.position.xyz
                    texCoord1 = Attr.inTexCoord
                }
                OutputMappings {
                    Global.position = projPosition
                }
            }
        }

        FragmentShaderNodes {
            ShaderNode Texture {
                Definition : TextureFetch : Common/MatDefs/ShaderNodes/Basic/TextureFetch.j3sn
                Condition : ColorMap
                InputMappings {
                    textureMap = MatParam.ColorMap
                    texCoord = Vertex.texCoord1
                }
            }
            ShaderNode Tint {
                Definition : ColorMult : Common/MatDefs/ShaderNodes/Basic/ColorMult.j3sn
                InputMappings {
                    color1 = MatParam.Color
                    color2 = Texture.outColor : ColorMap
                }
                OutputMappings {
                    Global.color = outColor
                }
            }
            ShaderNode Stripes {
                Definition : Stripes : Nodes/Stripes.j3sn
                Condition : StripeCount
                InputMappings {
                    color = Global.color
                    texCoord = Vertex.texCoord1
                    count = MatParam.StripeCount
                }
                OutputMappings {
                    Global.color = color
                }
            }
        }
    }
}
)";

constexpr std::string_view starterDefinition = R"(ShaderNodeDefinitions {
    ShaderNodeDefinition Stripes {
        Type : Fragment
        Shader GLSL100 : Nodes/Stripes.frag
        Documentation {
            Darkens a colour in horizontal stripes.
            @input color the colour to darken
            @input texCoord where the fragment is on the surface
            @input count how many stripes there are from bottom to top
            @output color the striped colour
        }
        Input {
            vec4 color
            vec2 texCoord
            float count 8.0
        }
        Output {
            vec4 color
        }
    }
}
)";

constexpr std::string_view starterCode = R"(void main() {
    float stripe = step(0.5, fract(texCoord.y * count));
    color.rgb *= 1.0 - 0.5 * stripe;
}
)";

constexpr std::string_view starterProject = R"({
  "targets": ["spirv", "msl", "hlsl"]
}
)";

constexpr std::array<StarterFile, 4> starterTable{{
    {"Materials/Starter.j3md", starterMaterial},
    {"Nodes/Stripes.j3sn", starterDefinition},
    {"Nodes/Stripes.frag", starterCode},
    {"shaderbake.json", starterProject},
}};

} // namespace

std::span<const StarterFile> starterFiles() {
    return starterTable;
}

} // namespace shaderbake
