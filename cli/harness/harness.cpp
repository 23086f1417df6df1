#include "cli/harness/harness.h"

#include "cli/command.h"
#include "preview/baked_draw.h"
#include "render/preview.h"
#include "testing/prerequisites.h"

#include <fmt/format.h>

#include <cmath>

namespace shaderbake::testing {
namespace {

render::Device& sharedDevice() {
    // Never destroyed: the driver's own exit handlers may already have run by then.
    static auto* const device = openOrSkip([] { return new render::Device({.preferCpu = true, .validate = true}); });
    return *device;
}

} // namespace

void skipUnlessCanDraw() {
    sharedDevice();
}

Run run(const TemporaryFolder& folder, const Words& arguments) {
    const fs::path before = fs::current_path();
    fs::current_path(folder.path());
    Run result{0, {}, {}};
    const cli::Console console{[&](std::string_view text) { result.out += text; },
                               [&](std::string_view text) { result.err += text; },
                               {},
                               {},
                               workerCommand()};
    result.status = static_cast<int>(cli::run(arguments, console));
    fs::current_path(before);
    if (result.status == 3 && arguments[0] == "render")
        skipUnlessCanDraw();
    return result;
}

Run run(const Files& files, const Words& arguments) {
    return run(TemporaryFolder(files), arguments);
}

render::DrawResult draw(const TemporaryFolder& folder, const Words& arguments, render::DrawCall values) {
    Words command{"build", "--permutations", "default", "-o", ".drawn"};
    command.insert(command.end(), arguments.begin(), arguments.end());
    if (const Run built = run(folder, command); built.status != 0)
        throw std::runtime_error(built.all());
    const BakedProgram program = parseManifest(folder.read(".drawn/manifest.json"), "manifest.json").programs.at(0);
    render::DrawCall baked = drawCallFor(program, program.permutations.at(0), Cache::inDirectory(folder / ".drawn"));
    values.shaders = std::move(baked.shaders);
    values.uniforms.merge(baked.uniforms);
    values.renderState.merge(baked.renderState);

    const render::Scene scene{render::Shape::Screen, values.width, values.height};
    render::DrawResult result = sharedDevice().draw(render::inScene(std::move(values), scene));
    if (const auto messages = sharedDevice().takeValidationMessages(); !messages.empty())
        throw std::runtime_error(messages[0]);
    return result;
}

std::string drawPixel(const Files& files, const Words& arguments, render::DrawCall values) {
    values.clear = {-1, -1, -1, -1};
    std::string text;
    for (const render::Target& target : draw(TemporaryFolder(files), arguments, std::move(values)).targets) {
        text += text.empty() ? "" : " |";
        for (const double channel : target.image.at(0, 0))
            text += fmt::format("{}{}", text.empty() ? "" : " ", std::round(channel * 1e4) / 1e4 + 0.0);
    }
    return text;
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
