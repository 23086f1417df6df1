#include "formats/dolphin/wrapper.h"

#include "formats/dolphin/interface.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::dolphin {
namespace {

constexpr std::string_view fragmentInputs = R"(
in vec3 dolphinPosition;
in vec3 dolphinNormal;
in vec4 dolphinColor;
in vec3 dolphinTexCoords[8];
layout(location = 0) out vec4 dolphinOutput;

uniform float g_Time;
uniform uint g_DolphinTexmapCoords[8];
uniform vec4 g_DolphinAmbient[2];
uniform vec4 g_DolphinMaterial[2];
uniform uvec4 g_DolphinLightCounts;
uniform uint g_DolphinTevStageCount;
)";

constexpr std::string_view lightInputs = R"(
uniform vec4 g_DolphinLights[160];

CustomShaderLightData dolphinLight(int index) {
    int at = 5 * index;
    return CustomShaderLightData(g_DolphinLights[at].xyz, g_DolphinLights[at + 1].xyz, g_DolphinLights[at + 2].rgb,
                                 uint(g_DolphinLights[at].w), g_DolphinLights[at + 3], g_DolphinLights[at + 4]);
}
)";

constexpr std::string_view tevInputs = R"(
uniform vec4 g_DolphinTevValues[80];
uniform uvec4 g_DolphinTevTypes[48];

CustomShaderTevStage dolphinTevStage(int index) {
    CustomShaderTevStage stage;
    for (int i = 0; i < 4; ++i) {
        vec4 value = g_DolphinTevValues[5 * index + i];
        stage.input_color[i] = CustomShaderTevStageInputColor(g_DolphinTevTypes[3 * index][i], value.rgb);
        stage.input_alpha[i] = CustomShaderTevStageInputAlpha(g_DolphinTevTypes[3 * index + 1][i], value.a);
    }
    stage.texmap = g_DolphinTevTypes[3 * index + 2].x;
    stage.output_color = g_DolphinTevValues[5 * index + 4];
    return stage;
}
)";

} // namespace

std::string_view vertexStage() {
    return R"(in vec3 inPosition;
in vec3 inNormal;
in vec4 inColor;
in vec3 inTexCoord, inTexCoord2, inTexCoord3, inTexCoord4, inTexCoord5, inTexCoord6, inTexCoord7, inTexCoord8;

uniform mat4 g_WorldViewProjectionMatrix;
uniform mat4 g_WorldViewMatrix;
uniform mat3 g_NormalMatrix;

out vec3 dolphinPosition;
out vec3 dolphinNormal;
out vec4 dolphinColor;
out vec3 dolphinTexCoords[8];

void main() {
    gl_Position = g_WorldViewProjectionMatrix * vec4(inPosition, 1.0);
    dolphinPosition = (g_WorldViewMatrix * vec4(inPosition, 1.0)).xyz;
    dolphinNormal = g_NormalMatrix * inNormal;
    dolphinColor = inColor;
    dolphinTexCoords = vec3[8](inTexCoord, inTexCoord2, inTexCoord3, inTexCoord4,
                               inTexCoord5, inTexCoord6, inTexCoord7, inTexCoord8);
}
)";
}

/// Only the members that the code can read are filled: the optimiser cannot drop the loops for the others.
std::string gatherInputs(const ShaderCode& code) {
    const bool pastesNames = std::ranges::count(code.tokens, "##", &glsl::Token::text) > 0;
    const bool usesTexCoord = code.mentionsPrefix("TEX_COORD");
    std::string statements;
    bool needsLights = false, needsTev = false;
    for (const DataMember& member : dataMembers()) {
        if (!pastesNames && !code.words.contains(member.name) && !(usesTexCoord && member.name.starts_with("tex")))
            continue;
        statements += fmt::format("    {}\n", member.fill);
        needsLights |= member.type == "CustomShaderLightData";
        needsTev |= member.type == "CustomShaderTevStage";
    }
    return fmt::format("{}{}{}\nCustomShaderData dolphinData() {{\n    CustomShaderData d;\n{}    return d;\n}}\n\n",
                       fragmentInputs, needsLights ? lightInputs : "", needsTev ? tevInputs : "", statements);
}

std::string_view fragmentMain(Dialect dialect) {
    return dialect == Dialect::C ? R"(
void main() {
    CustomShaderData dolphinArgument = dolphinData();
    dolphinOutput = custom_main(dolphinArgument).main_rt;
}
)"
                                 : R"(
void main() {
    CustomShaderData dolphinArgument = dolphinData();
    dolphinOutput = vec4(custom_main(dolphinArgument).xyz, dolphinColor.a);
}
)";
}

} // namespace shaderbake::dolphin
