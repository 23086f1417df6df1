#include "harness/packs.h"

#include "project/starter.h"

#include <fmt/format.h>

namespace shaderbake::testing {

Files starterPack() {
    Files files;
    for (const auto& [name, content] : starterFiles())
        files.emplace(name, content);
    return files;
}

std::string nodeMaterial(std::string_view parameters, std::string_view fragmentNodes, std::string_view vertexNodes) {
    const std::string first =
        node("Vert", "CommonVert : Common/MatDefs/ShaderNodes/Common/CommonVert.j3sn",
             "worldViewProjectionMatrix = WorldParam.WorldViewProjectionMatrix; modelPosition = Global.position.xyz; "
             "texCoord1 = Attr.inTexCoord; vertColor = Attr.inColor",
             "Global.position = projPosition");
    return fmt::format(
        "MaterialDef M {{ MaterialParameters {{ {} }}\n"
        "Technique {{ WorldParameters {{ WorldViewProjectionMatrix; Time }} FragmentShaderNodes {{\n{}}}\n"
        "VertexShaderNodes {{\n{}{}}} }} }}\n",
        parameters, fragmentNodes, first, vertexNodes);
}

std::string node(std::string_view name, std::string_view definition, std::string_view inputs, std::string_view outputs,
                 std::string_view condition) {
    return fmt::format("ShaderNode {} {{ Definition : {}{}; {}{}{}InputMappings {{ {} }} OutputMappings {{ {} }} }}\n",
                       name, definition, definition.find(':') == std::string_view::npos ? " : N.j3sn" : "",
                       condition.empty() ? "" : "Condition : ", condition, condition.empty() ? "" : "; ", inputs,
                       outputs);
}

void define(Files& files, const std::string& name, std::string_view type, std::string_view inputs,
            std::string_view outputs, std::string code) {
    std::string& library = files.try_emplace("N.j3sn", "ShaderNodeDefinitions {\n}\n").first->second;
    library.insert(
        library.size() - 2,
        fmt::format(
            "ShaderNodeDefinition {0} {{ Type : {1}; Shader GLSL100 : {0}.glsl; Input {{ {2} }} Output {{ {3} }} }}\n",
            name, type, inputs, outputs));
    files[name + ".glsl"] = std::move(code);
}

Files classicPack(std::string_view parameters, std::string_view defines, std::string fragment, std::string vertex) {
    if (vertex.empty())
        vertex = "attribute vec3 inPosition;\nattribute vec2 inTexCoord;\nvarying vec2 uv;\n"
                 "void main() { uv = inTexCoord; gl_Position = vec4(inPosition, 1.0); }\n";
    return {
        {"M.j3md",
         fmt::format(
             "MaterialDef M {{ MaterialParameters {{ {} }}\n"
             "Technique {{ VertexShader GLSL100 : m.vert; FragmentShader GLSL100 : m.frag\nDefines {{ {} }} }} }}\n",
             parameters, defines)},
        {"m.vert", std::move(vertex)},
        {"m.frag", std::move(fragment)}};
}

} // namespace shaderbake::testing
