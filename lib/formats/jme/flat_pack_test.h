// A material in a small domain, with middlewares.
#pragma once

#include "harness/packs.h"

#include <fmt/format.h>

namespace shaderbake::testing {

inline std::string valueNode(std::string_view name, std::string_view type, std::string_view from, std::string_view to,
                             std::string_view condition = "") {
    return node(name, fmt::format("Value<{}> : Shaderbake/Nodes/Arithmetic.j3sn", type),
                fmt::format("value = {}", from), to.empty() ? "" : fmt::format("{} = value", to), condition);
}

inline std::string middlewareOf(std::string_view name, std::string_view attributes, std::string_view nodes) {
    return fmt::format("Middleware {} {{\nAttributes {{ {} }}\nMaterialParameters {{ Boolean Lifted }}\n"
                       "VertexShaderNodes {{\n{}}} }}\n",
                       name, attributes, nodes);
}

inline std::string colourStep(std::string_view definition, std::string_view operand, std::string_view condition = "") {
    return node("Store", fmt::format("{}<vec4> : Shaderbake/Nodes/Arithmetic.j3sn", definition),
                fmt::format("a = Attr.inColor; b = %%vec4({})%%", operand), "Attr.inColor = result", condition);
}

/// Material, domain and middlewares all have a node named Store. `signature` is the inside of the one named "s".
inline Files flatPack(std::string_view signature, std::string fragmentNodes = "", std::string_view vertexNodes = "") {
    if (fragmentNodes.empty())
        fragmentNodes = valueNode("Store", "vec4", "Domain.Tint", "Domain.Base");
    const std::string flat =
        fmt::format("Domain Flat {{\nAttributes {{ vec3 inPosition; vec4 inColor vec4(0.125) }}\n"
                    "Provides {{ vec4 Tint; vec3 Place; float Echo; float Late 0.75 }}\n"
                    "Accepts {{ vec4 Base vec4(0.5); float Push 0.0; vec4 Tint }}\n"
                    "Targets {{ color; vec2 mask }}\nMaterialParameters {{ Float Level : 0.25; Boolean Masked }}\n"
                    "VertexShaderNodes {{\n{}}}\nFragmentShaderNodes {{\n{}}} }}\n",
                    valueNode("Clip", "vec4", "Global.position", "Global.position") +
                        valueNode("Paint", "vec4", "Attr.inColor", "Domain.Tint") +
                        valueNode("Place", "vec3", "Clip.value.xyz", "Domain.Place") +
                        valueNode("Echo", "float", "Domain.Push", "Domain.Echo"),
                    valueNode("Store", "vec4", "Domain.Base", "Global.color") +
                        valueNode("Level", "float", "MatParam.Level", "Global.mask.x", "!Masked") +
                        valueNode("Green", "float", "Domain.Tint.g", "Global.mask.y"));
    return {
        {"Flat.j3dom", flat},
        {"Bare.j3dom", fmt::format("Domain Bare {{ Accepts {{ vec4 Base vec4(0.5) }} Targets {{ color }}\n"
                                   "VertexShaderNodes {{ {} }} FragmentShaderNodes {{ {} }} }}",
                                   valueNode("Clip", "vec4", "Attr.inPosition", "Global.position"),
                                   valueNode("Store", "vec4", "Domain.Base.wzyx", "Global.color"))},
        {"Half.j3mw", middlewareOf("Half", "vec4 inColor vec4(8.0)", colourStep("Multiply", "0.5"))},
        {"Lift.j3mw", middlewareOf("Lift", "vec4 inColor vec4(0.0)", colourStep("Add", "1.0", "Lifted"))},
        {"Sink.j3mw", middlewareOf("Sink", "vec3 inPosition; vec4 inColor vec4(0.75)",
                                   valueNode("Store", "float", "Attr.inColor.a", "Attr.inPosition.z"))},
        {"M.j3md", fmt::format("MaterialDef M {{ MaterialParameters {{ Boolean On }}\nTechnique {{\n"
                               "Domain : Flat.j3dom\nFragmentShaderNodes {{\n{}}}\nVertexShaderNodes {{\n{}}} }} }}\n",
                               fragmentNodes, vertexNodes)},
        {"shaderbake.json", signature.empty() ? "{}" : fmt::format(R"({{"signatures": {{"s": {{{}}}}}}})", signature)}};
}

} // namespace shaderbake::testing
