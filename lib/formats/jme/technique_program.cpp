#include "formats/jme/technique_program.h"

#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/language.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

/// Each column of languages is a variant of the same files. A current desktop takes the highest that is not ES.
glsl::Version bestVersion(const Technique& technique) {
    glsl::Version best{0, true};
    for (const auto& [stage, line] : technique.shaders)
        for (const int language : line.languages)
            if (const glsl::Version version = versionOf(language);
                std::pair(!version.es, version.number) > std::pair(!best.es, best.number))
                best = version;
    return best;
}

/// Such as "Default" and "Default.MultiPass".
std::string uniqueName(const MaterialDefinition& material, const Technique& technique) {
    const auto lightMode = [](const Technique& t) {
        return t.properties.contains("lightMode") ? t.properties.at("lightMode") : "Disable";
    };
    std::size_t namesakes = 0, twins = 0;
    for (const Technique* earlier = material.techniques.data(); earlier != &technique; ++earlier) {
        namesakes += earlier->name == technique.name ? 1U : 0U;
        twins += earlier->name == technique.name && lightMode(*earlier) == lightMode(technique) ? 1U : 0U;
    }
    if (namesakes == 0)
        return technique.name;
    return fmt::format("{}.{}", technique.name, twins == 0 ? lightMode(technique) : std::to_string(namesakes + 1));
}

/// What the light modes set, whatever WorldParameters lists.
constexpr std::string_view lightingUniforms =
    "g_LightData g_LightProbeData g_LightProbeData2 g_LightProbeData3 g_ShCoeffs "
    "g_ShCoeffs2 g_ShCoeffs3 g_PrefEnvMap g_PrefEnvMap2 g_PrefEnvMap3";

/// The engine binds each VertexBuffer.Type to the attribute of its name, after "in".
std::vector<std::string> vertexBufferAttributes() {
    std::vector<std::string> names;
    for (const std::string_view type :
         splitWords("Position Size Normal TexCoord Color Tangent Binormal Reserved0 BindPosePosition BindPoseNormal "
                    "BindPoseTangent BoneWeight BoneIndex HWBoneWeight HWBoneIndex InstanceData"))
        names.push_back(fmt::format("in{}", type));
    for (int set = 2; set <= 8; ++set)
        names.push_back(fmt::format("inTexCoord{}", set));
    for (int target = 0; target <= 13; ++target)
        names.push_back(fmt::format("inMorphTarget{}", target));
    return names;
}

/// A node's mappings are checked as they are wired, so only classic techniques need these.
std::vector<ProvidedUniform> providedUniformsOf(const MaterialDefinition& material, const Technique& technique) {
    std::vector<ProvidedUniform> provided;
    for (const MaterialParameter& parameter : material.parameters) {
        // The engine has no class for a TextureBuffer, so a game's own code decides what that is.
        const std::string type = forGraph(parameter).types[0];
        const bool isTyped = glsl::isBuiltinType(type) && parameter.type != "TextureBuffer";
        provided.push_back({parameter.uniform, isTyped ? type : "", "", parameter.where});
    }
    for (const std::string_view name : splitWords(lightingUniforms))
        provided.push_back({std::string(name), ""});
    for (const graph::GraphParameter& world : worldParameters()) {
        const bool isFed = std::ranges::count(technique.worldParameters, world.name) > 0 ||
                           world.name.find("Light") != std::string::npos;
        provided.push_back({"g_" + world.name, world.types[0],
                            isFed ? "" : fmt::format("list {} in the technique's WorldParameters", world.name),
                            isFed ? Span{} : technique.where});
    }
    return provided;
}

} // namespace

Program startProgram(const MaterialDefinition& material, const Technique& technique) {
    Program program{.file = material.path,
                    .technique = uniqueName(material, technique),
                    .where = technique.where,
                    .parameters = {material.parameters.begin(), material.parameters.end()},
                    .renderState = technique.renderState,
                    .forcedRenderState = technique.forcedRenderState,
                    .properties = technique.properties};
    program.dialect.extensions = {"GL_ARB_texture_multisample", "GL_ARB_shader_texture_lod",
                                  "GL_ARB_gpu_shader5",         "GL_ARB_texture_rectangle",
                                  "GL_EXT_texture_array",       "GL_EXT_shader_texture_lod",
                                  "GL_OES_standard_derivatives"};
    return program;
}

Program brokenProgram(Program started, const Technique& technique) {
    addAxes(started, {}, technique);
    return started;
}

void setNodeStages(Program& program, std::span<const StageSource> generated, const Technique& technique) {
    program.dialect.version = {150};
    program.dialect.mergeDuplicates = true;
    for (const StageSource& stage : generated) {
        program.stages.push_back({stage.stage, prologue(stage.stage, technique)});
        program.stages.back().text.append(stage.text);
    }
}

std::vector<MacroParameter> boundParameters(const Technique& technique) {
    std::vector<MacroParameter> bound;
    for (const Technique::Binding& binding : technique.defines)
        if (!binding.parameter.empty())
            bound.push_back({binding.parameter, binding.macro, binding.where});
    return bound;
}

std::optional<Program> classicProgram(const MaterialDefinition& material, const Technique& technique,
                                      ShaderFiles& shaders, const Context& context) {
    if (!technique.shaders.contains(Stage::Vertex) || !technique.shaders.contains(Stage::Fragment)) {
        if (!technique.hasErrors)
            context.diagnostics.report(
                codes::ignored, technique.where,
                fmt::format("technique '{}' is dropped, as it lacks a vertex or a fragment shader", technique.name));
        return std::nullopt;
    }
    Program program = startProgram(material, technique);
    program.dialect.version = bestVersion(technique);
    bool whole = !technique.hasErrors;
    for (const auto& [stage, line] : technique.shaders) {
        program.stages.push_back({stage, prologue(stage, technique)});
        whole = shaders.appendInlined(line.path, line.where, program.stages.back().text) && whole;
    }
    if (!whole)
        return std::nullopt;
    program.providedUniforms = providedUniformsOf(material, technique);
    program.providedAttributes = vertexBufferAttributes();
    addAxes(program, boundParameters(technique), technique);
    return program;
}

} // namespace shaderbake::jme
