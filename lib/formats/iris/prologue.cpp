#include "formats/iris/prologue.h"

#include "base/strings.h"
#include "formats/iris/environment.h"

#include <fmt/format.h>

namespace shaderbake::iris {
namespace {

/// Declared with iris_ in place of gl_, which no pack may use.
struct Builtins {
    std::string_view storage, type, names, dimensions{};
};

constexpr std::array<Builtins, 10> compatibilityBuiltins{{
    {"in", "vec4",
     "Vertex Color MultiTexCoord0 MultiTexCoord1 MultiTexCoord2 MultiTexCoord3 MultiTexCoord4 MultiTexCoord5 "
     "MultiTexCoord6 MultiTexCoord7"},
    {"in", "vec3", "Normal"},
    {"uniform", "mat4",
     "ModelViewMatrix ProjectionMatrix ModelViewMatrixInverse ProjectionMatrixInverse ModelViewProjectionMatrix"},
    {"uniform", "mat3", "NormalMatrix"},
    {"uniform", "mat4", "TextureMatrix", "[8]"},
    {"uniform", "iris_FogParameters", "Fog"},
    {"varying", "vec4", "FrontColor"},
    {"varying", "vec4", "BackColor"},
    {"varying", "float", "FogFragCoord"},
    {"varying", "vec4", "TexCoord", "[8]"},
}};

/// Packs use these with or without declaring them.
constexpr std::array<Builtins, 8> coreNames{{
    {"in", "vec3", "vaPosition vaNormal"},
    {"in", "vec4", "vaColor"},
    {"in", "vec2", "vaUV0"},
    {"in", "ivec2", "vaUV1 vaUV2"},
    {"uniform", "mat4",
     "modelViewMatrix projectionMatrix modelViewMatrixInverse projectionMatrixInverse textureMatrix"},
    {"uniform", "mat3", "normalMatrix"},
    {"uniform", "vec3", "chunkOffset"},
    {"uniform", "int", "entityId blockEntityId currentRenderedItemId"},
}};

std::string writeCompatibilityBuiltins(glsl::Stage stage, const NameTest& isNamed) {
    const bool isVertex = stage == glsl::Stage::Vertex, isFragment = stage == glsl::Stage::Fragment;
    const auto isNeeded = [&](std::string_view name) {
        return isNamed(fmt::format("gl_{}", name)) || (name == "FrontColor" && isNamed("gl_Color")) ||
               (isOneOf(name, "Vertex ModelViewProjectionMatrix") && isNamed("ftransform"));
    };
    std::string text;
    if (isVertex && isNamed("ftransform"))
        text += "#define ftransform() (gl_ModelViewProjectionMatrix * gl_Vertex)\n";
    if (isFragment && isNamed("gl_Color"))
        text += "#define gl_Color gl_FrontColor\n";
    if (isNamed("gl_Fog"))
        text += "struct iris_FogParameters { vec4 color; float density; float start; float end; float scale; };\n";
    for (const Builtins& group : compatibilityBuiltins) {
        if (!isVertex && (group.storage == "in" || (group.storage == "varying" && !isFragment)))
            continue;
        for (const std::string_view name : splitWords(group.names))
            if (isNeeded(name))
                text += fmt::format("#define gl_{0} iris_{0}\n{1} {2} iris_{0}{3};\n", name, group.storage, group.type,
                                    group.dimensions);
    }
    return text;
}

} // namespace

glsl::Repairs repairsOfIris() {
    // glslang knows no GL_NV_gpu_shader5, but has its sized types under other names. The rest are core by now.
    return {true,
            {{"GL_NV_gpu_shader5",
              "GL_EXT_shader_explicit_arithmetic_types GL_EXT_shader_subgroup_extended_types_float16 "
              "GL_EXT_shader_subgroup_extended_types_int16 GL_EXT_shader_subgroup_extended_types_int8"},
             {"GL_EXT_gpu_shader4", ""},
             {"GL_EXT_geometry_shader4", ""},
             {"GL_EXT_shader_image_load_store", ""}}};
}

Prologue writePrologue(const EntryName& entry, glsl::Stage stage, const NameTest& isNamed) {
    std::string text;
    std::vector<std::uint32_t> fallbacks;
    const auto supply = [&](const Builtins& group, std::string_view name) {
        fallbacks.push_back(static_cast<std::uint32_t>(text.size()));
        text += fmt::format("{} {} {}{};\n", group.storage, group.type, name, group.dimensions);
    };
    for (const glsl::Define& macro : standardMacros())
        if (isNamed(macro.name))
            text += fmt::format("#define {} {}\n", macro.name, macro.text);
    text += writeCompatibilityBuiltins(stage, isNamed);

    const bool isVertex = stage == glsl::Stage::Vertex;
    for (const Builtins& group : coreNames)
        for (const std::string_view name : splitWords(group.names))
            if (entry.isDraw && (isVertex || group.storage != "in") && isNamed(name))
                supply(group, name);
    if (isVertex && entry.pass.starts_with("dh_") && isNamed("dhMaterialId"))
        supply({"in", "int", ""}, "dhMaterialId");
    if (isVertex && entry.drawsGeometry() && isNamed("mc_chunkFade"))
        supply({"in", "float", ""}, "mc_chunkFade");
    return {std::move(text), std::move(fallbacks)};
}

} // namespace shaderbake::iris
