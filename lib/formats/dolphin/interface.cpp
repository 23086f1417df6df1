#include "formats/dolphin/interface.h"

#include "base/strings.h"

#include <fmt/format.h>

namespace shaderbake::dolphin {
namespace {

constexpr std::string_view fixedDeclarations = R"(#define float2 vec2
#define float3 vec3
#define float4 vec4
#define int2 ivec2
#define int3 ivec3
#define int4 ivec4
#define uint2 uvec2
#define uint3 uvec3
#define uint4 uvec4
#define frac fract
#define lerp mix
#define CUSTOM_SHADER_API_VERSION 1;

const uint CUSTOM_SHADER_LIGHTING_ATTENUATION_TYPE_NONE = 0u;
const uint CUSTOM_SHADER_LIGHTING_ATTENUATION_TYPE_POINT = 1u;
const uint CUSTOM_SHADER_LIGHTING_ATTENUATION_TYPE_DIR = 2u;
const uint CUSTOM_SHADER_LIGHTING_ATTENUATION_TYPE_SPOT = 3u;
const uint CUSTOM_SHADER_TEV_STAGE_INPUT_TYPE_PREV = 0u;
const uint CUSTOM_SHADER_TEV_STAGE_INPUT_TYPE_COLOR = 1u;
const uint CUSTOM_SHADER_TEV_STAGE_INPUT_TYPE_TEX = 2u;
const uint CUSTOM_SHADER_TEV_STAGE_INPUT_TYPE_RAS = 3u;
const uint CUSTOM_SHADER_TEV_STAGE_INPUT_TYPE_KONST = 4u;
const uint CUSTOM_SHADER_TEV_STAGE_INPUT_TYPE_NUMERIC = 5u;
const uint CUSTOM_SHADER_TEV_STAGE_INPUT_TYPE_UNUSED = 6u;

struct CustomShaderLightData {
    vec3 position;
    vec3 direction;
    vec3 color;
    uint attenuation_type;
    vec4 cosatt;
    vec4 distatt;
};
struct CustomShaderTevStageInputColor {
    uint input_type;
    vec3 value;
};
struct CustomShaderTevStageInputAlpha {
    uint input_type;
    float value;
};
struct CustomShaderTevStage {
    CustomShaderTevStageInputColor input_color[4];
    CustomShaderTevStageInputAlpha input_alpha[4];
    uint texmap;
    vec4 output_color;
};
)";

constexpr auto membersOfData = std::to_array<DataMember>({
    {"vec3", "position", "", "d.position = dolphinPosition;"},
    {"vec3", "normal", "", "d.normal = normalize(dolphinNormal);"},
    {"vec3", "texcoord", "[SHADERBAKE_TEXCOORDS]",
     "for (int i = 0; i < SHADERBAKE_TEXCOORDS; ++i) d.texcoord[i] = dolphinTexCoords[i];"},
    {"uint", "texcoord_count", "", "d.texcoord_count = uint(SHADERBAKE_TEXCOORDS);"},
    {"uint", "texmap_to_texcoord_index", "[8]",
     "for (int i = 0; i < 8; ++i) d.texmap_to_texcoord_index[i] = g_DolphinTexmapCoords[i];"},
    {"CustomShaderLightData", "lights_chan0_color", "[8]",
     "for (int i = 0; i < 8; ++i) d.lights_chan0_color[i] = dolphinLight(i);"},
    {"CustomShaderLightData", "lights_chan0_alpha", "[8]",
     "for (int i = 0; i < 8; ++i) d.lights_chan0_alpha[i] = dolphinLight(8 + i);"},
    {"CustomShaderLightData", "lights_chan1_color", "[8]",
     "for (int i = 0; i < 8; ++i) d.lights_chan1_color[i] = dolphinLight(16 + i);"},
    {"CustomShaderLightData", "lights_chan1_alpha", "[8]",
     "for (int i = 0; i < 8; ++i) d.lights_chan1_alpha[i] = dolphinLight(24 + i);"},
    {"vec4", "ambient_lighting", "[2]", "d.ambient_lighting = g_DolphinAmbient;"},
    {"vec4", "base_material", "[2]", "d.base_material = g_DolphinMaterial;"},
    {"uint", "light_chan0_color_count", "", "d.light_chan0_color_count = g_DolphinLightCounts.x;"},
    {"uint", "light_chan0_alpha_count", "", "d.light_chan0_alpha_count = g_DolphinLightCounts.y;"},
    {"uint", "light_chan1_color_count", "", "d.light_chan1_color_count = g_DolphinLightCounts.z;"},
    {"uint", "light_chan1_alpha_count", "", "d.light_chan1_alpha_count = g_DolphinLightCounts.w;"},
    {"CustomShaderTevStage", "tev_stages", "[16]",
     "for (int i = 0; i < 16; ++i) d.tev_stages[i] = dolphinTevStage(i);"},
    {"uint", "tev_stage_count", "", "d.tev_stage_count = g_DolphinTevStageCount;"},
    {"vec4", "final_color", "", "d.final_color = dolphinColor;"},
    {"uint", "time_ms", "", "d.time_ms = uint(g_Time * 1000.0);"},
});

/// Dolphin's internals that shaders have a use for. Each is declared only for a shader that names it.
struct Internal {
    std::string_view name, declaration;
};

constexpr auto usefulInternals = std::to_array<Internal>({
    {"samp", "uniform sampler2DArray samp[8];\n"},
    {"time_ms", "uniform uint time_ms;\n"},
    {"texdim", "uniform ivec4 texdim[8];\n"},
    {"cefbscale", "uniform vec2 cefbscale;\n"},
    {"cfogcolor", "uniform ivec4 cfogcolor;\n"},
    {"alphaRef", "uniform ivec4 alphaRef;\n"},
    {"idot", R"(int idot(ivec4 a, ivec4 b) { return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w; }
int idot(ivec3 a, ivec3 b) { return idot(ivec4(a, 0), ivec4(b, 0)); }
)"},
    {"iround", R"(ivec4 iround(vec4 v) { return ivec4(round(v)); }
ivec3 iround(vec3 v) { return iround(v.xyzz).xyz; }
ivec2 iround(vec2 v) { return iround(v.xyyy).xy; }
int iround(float v) { return iround(vec4(v)).x; }
)"},
});

/// Dolphin gives each value 16 bytes, and fills the rest with members that a shader could name.
void declareUniformBlock(MappedText& text, std::span<const Property> given, Span entry) {
    MappedText members;
    for (const Property& property : given) {
        if (!property.type || property.type->isSampler())
            continue;
        members.append(fmt::format("    {} {};\n", property.type->glsl, property.name), property.where);
        for (std::size_t component = property.type->components + 1; component <= 4; ++component)
            members.append(fmt::format("    {} {}_padding_{};\n", property.type->scalar, property.name, component),
                           property.where);
    }
    if (members.empty())
        return;
    text.append("layout(std140) uniform CustomShaderBlock {\n", entry);
    text.append(members);
    text.append("} custom_uniforms;\n", entry);
}

} // namespace

std::span<const DataMember> dataMembers() {
    return membersOfData;
}

std::string texCoordMacro(std::size_t index) {
    return fmt::format("data.texcoord[data.texmap_to_texcoord_index[{}]].xy", index);
}

bool isDolphinsOwn(std::string_view name) {
    return findNamed(usefulInternals, name) ||
           isOneOf(name, "color k czbias cindscale cindmtx cfogi cfogf cfogrange czslope konstLookup blend_enable "
                         "blend_src_factor blend_src_factor_alpha blend_dst_factor blend_dst_factor_alpha "
                         "blend_subtract blend_subtract_alpha logic_op_enable logic_op_mode Light");
}

MappedText declareInterface(const ShaderCode& code, Dialect dialect, std::span<const Property> given, Span entry) {
    std::string fixed(fixedDeclarations);
    fixed += "struct CustomShaderData {\n";
    for (const DataMember& member : membersOfData)
        fixed += fmt::format("    {} {}{};\n", member.type, member.name, member.dimension);
    fixed += "};\n";
    if (dialect == Dialect::C)
        fixed += "struct CustomShaderOutput {\n    vec4 main_rt;\n};\n";
    // A mod's target is a texture, so every draw that it applies to has one.
    fixed += fmt::format("\n#define TEX_COORD0 {}\n", texCoordMacro(0));

    WordSet undeclared;
    for (std::size_t i = 0; i < code.tokens.size(); ++i)
        if (code.names.isUndeclared(i) && !code.globals.contains(code.tokens[i].text))
            undeclared.insert(code.tokens[i].text);
    for (const Internal& internal : usefulInternals)
        if (undeclared.contains(internal.name))
            fixed += internal.declaration;

    MappedText text;
    text.append(fixed, entry);
    declareUniformBlock(text, given, entry);
    for (const Property& property : given)
        if (property.type && property.type->isSampler() && !property.isEmptyTexture())
            text.append(fmt::format("uniform {0} samp_{1};\n#define HAS_{1} 1\n", property.type->glsl, property.name),
                        property.where);
    return text;
}

} // namespace shaderbake::dolphin
