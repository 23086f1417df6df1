#include "base/strings.h"
#include "cache/manifest.h"
#include "harness/harness.h"
#include "testing/catch.h"

#include <fmt/format.h>

namespace shaderbake::testing {
namespace {

const Files boundPair{{"a.vert", R"(#version 450
layout(set = 1, binding = 4) uniform Camera { mat4 view; };
layout(push_constant) uniform Object { layout(offset = 16) vec4 place; float sizes[2]; };
layout(location = 3) in vec4 position;
void main() { gl_Position = view * position * sizes[1] + place; })"},
                      {"a.frag", R"(#version 450
struct Light { vec3 color; float range; };
layout(set = 0, binding = 7) readonly buffer Lights { uint count; Light lights[]; };
layout(set = 2, binding = 5) uniform sampler2D albedo;
layout(constant_id = 9) const float gain = 1.5;
layout(location = 0) out vec4 color;
void main() { color = texture(albedo, vec2(0.5)) * lights[count].range * gain; })"}};

Manifest manifestOfBuild(const Files& files, const Words& words = {}) {
    const TemporaryFolder folder(files);
    const Outcome built = build(folder, words);
    INFO(built.all());
    REQUIRE(built.status == 0);
    return parseManifest(folder.read(".shaderbake/manifest.json"), "");
}

/// Each resource of each stage, as in "Camera 1.4 b4/1 m4": set and binding, register and space, Metal's index.
Words placesIn(const Files& files, const Words& words) {
    const Manifest manifest = manifestOfBuild(files, words);
    Words places;
    for (const BakedStage& stage : manifest.programs.at(0).stages)
        for (const Resource& each : stage.reflection.resources)
            places.push_back(fmt::format(
                "{} {} {}{}/{} m{}", each.name,
                each.kind == Resource::Kind::PushConstants ? "pushed" : fmt::format("{}.{}", each.set, each.binding),
                each.direct3dRegister(), each.hlslIndex, each.hlslSpace, each.mslIndex));
    std::ranges::sort(places);
    return places;
}

} // namespace

TEST_CASE("plain GLSL keeps its bindings, and registers follow them") {
    CHECK(placesIn(boundPair, {"-t", "spirv,msl,hlsl", "--hlsl-version", "5.1"}) ==
          Words{"Camera 1.4 b4/1 m4", "Lights 0.7 t7/0 m7", "Object pushed b0/0 m0", "albedo 2.5 t5/2 m5"});
    CHECK_THAT(emit(boundPair, {"a.frag", "-t", "hlsl", "--hlsl-version", "5.1"}).output,
               Catch::Contains("register(t7, space0)") && Catch::Contains("albedo : register(t5, space2)"));
    CHECK_THAT(emit(boundPair, {"a.vert", "-t", "msl"}).output,
               Catch::Contains("[[buffer(4)]]") && Catch::Contains("[[attribute(3)]]"));
}

TEST_CASE("sdl3 gives SDL's sets and counts, and makes push constants a block") {
    const Words words{"-t", "spirv,msl,hlsl", "--bindings", "sdl3"};
    CHECK(placesIn(boundPair, words) ==
          Words{"Camera 1.1 b1/1 m1", "Lights 2.1 t1/2 m0", "Object 1.0 b0/1 m0", "albedo 2.0 t0/2 m0"});
    CHECK(
        manifestOfBuild(boundPair, words).programs[0].stages.at(1).reflection.sdlCounts ==
        std::map<std::string, std::uint32_t>{
            {"num_samplers", 1}, {"num_storage_buffers", 1}, {"num_storage_textures", 0}, {"num_uniform_buffers", 0}});

    const std::string module = emit(boundPair, {"a.frag", "-t", "spirv", "--bindings", "sdl3"}).output;
    CHECK(module.substr(4, 4) == std::string("\0\0\1\0", 4));

    const Files compute{{"a.comp", R"(#version 450
layout(local_size_x = 4) in;
layout(binding = 0) buffer Sums { float sums[]; };
layout(binding = 1) uniform Step { float step; };
layout(binding = 2, r32f) writeonly uniform image2D written;
layout(binding = 3) readonly buffer Terms { float terms[]; };
layout(binding = 4) uniform sampler2D map;
void main() { sums[0] = terms[1] * step; imageStore(written, ivec2(0), textureLod(map, vec2(0), 0.0)); })"}};
    CHECK(placesIn(compute, words) ==
          Words{"Step 2.0 b0/2 m0", "Sums 1.1 u1/1 m2", "Terms 0.1 t1/0 m1", "map 0.0 t0/0 m0", "written 1.0 u0/1 m1"});

    Files writing = boundPair;
    writing["a.frag"] = replaced(writing["a.frag"], "readonly ", "");
    CHECK_THAT(build(writing, words).messages,
               Catch::Contains("a.frag:3:") && Catch::Contains("SDL3 lets only compute stages write"));
}

TEST_CASE("a project's map numbers by kind and stage, and a clash is an error") {
    Files files = classicPack("Color Tint; Texture2D Map", "", R"(
uniform vec4 m_Tint; uniform sampler2D m_Map; varying vec2 uv;
void main() { gl_FragColor = m_Tint * texture2D(m_Map, uv); })");
    files["shaderbake.json"] =
        R"({"bindings": {"texture": {"set": 2, "binding": 10, "register": 3, "space": 1, "msl": 6},
                                                "fragment": {"uniformBlock": {"set": 1, "binding": 5, "register": 8}}}})";
    CHECK_THAT(placesIn(files, {"-t", "spirv,hlsl"}), Catch::VectorContains(std::string("m_Map 2.10 t3/1 m6")));
    CHECK_THAT(join(placesIn(files, {"-t", "spirv,hlsl"}), ", "), Catch::Contains("Material 1.5 b8/0"));

    files = boundPair;
    files["shaderbake.json"] =
        R"({"bindings": {"vertex": {"uniformBlock": {"set": 3}}, "fragment": {"texture": {"set": 3}}}})";
    CHECK_THAT(build(files).messages, Catch::Contains("'albedo' and 'Camera' would both be at set 3, binding 0"));
}

TEST_CASE("a uniform of a shared block has one offset in every program") {
    const auto reading = [](const std::string& declarations, const std::string& color) {
        return fmt::format("#version 330\n{}\nout vec4 c; void main() {{ c = {}; }}", declarations, color);
    };
    Files files{
        {"a.frag", reading("uniform vec3 g_CameraPosition;", "g_CameraPosition.xyzz")},
        {"b.frag", reading("uniform float g_Time; uniform vec3 g_CameraPosition;", "vec4(g_CameraPosition, g_Time)")},
        {"shaderbake.json",
         R"({"sharedBlocks": {"Frame": {"g_View": "mat4", "g_Time": "float", "g_CameraPosition": "vec3"}}})"}};
    const Manifest manifest = manifestOfBuild(files, {"-t", "spirv,msl,hlsl"});
    REQUIRE(manifest.programs.size() == 2);
    for (const BakedProgram& program : manifest.programs) {
        const Reflection& reflection = program.stages.at(0).reflection;
        CHECK(findNamed(reflection.uniforms, "g_CameraPosition")->offset == 80);
        CHECK(findNamed(reflection.resources, "Frame")->size == 96);
    }
    files["a.vert"] = "#version 330\nin vec3 inPosition; void main() { gl_Position = vec4(inPosition, 1); }";
    CHECK(drawPixel(files, {}, {.uniforms = {{"g_CameraPosition", {0.25, 0.5, 0.75}}}}) == "0.25 0.5 0.75 0.75");
    files["a.frag"] = reading("uniform vec4 g_CameraPosition;", "g_CameraPosition");
    CHECK_THAT(build(files).messages, Catch::Contains("'g_CameraPosition' is vec4 here, but vec3 in the shared block"));
}

TEST_CASE("reflection has the author's blocks, push constants and specialization constants") {
    const BakedProgram program = manifestOfBuild(boundPair).programs.at(0);
    CHECK(findNamed(program.stages.at(0).reflection.resources, "Object")->members ==
          std::vector<BlockMember>{{"place", "vec4", 16, 16}, {"sizes", "float", 32, 8, 2, 4}});
    const Reflection& fragment = program.stages.at(1).reflection;
    CHECK(findNamed(fragment.resources, "Lights")->members ==
          std::vector<BlockMember>{
              {"count", "uint", 0, 4},
              {.name = "lights", .type = "Light", .offset = 16, .arrayStride = 16, .isUnbounded = true},
              {"lights[0].color", "vec3", 16, 12},
              {"lights[0].range", "float", 28, 4}});
    CHECK(fragment.specializationConstants == std::vector<SpecializationConstant>{{"gain", "float", 9, "1.5"}});
}

TEST_CASE("push constants that HLSL cannot lay out are read from rows of words") {
    // sizes[1] is at byte 36.
    CHECK_THAT(emit(boundPair, {"a.vert", "-t", "hlsl"}).output,
               Catch::Contains("uint4 ") && Catch::Contains("[3] : packoffset(c0)") && Catch::Contains("[2u].y)"));
}

TEST_CASE("what only Vulkan has is dropped from HLSL if it has no effect, and is otherwise an error") {
    const auto hlslOf = [](const std::string& body) {
        return emit(
            Files{{"a.frag",
                   "#version 460\n#extension GL_EXT_debug_printf : require\n#extension GL_EXT_ray_query : require\n"
                   "layout(binding = 0) uniform accelerationStructureEXT scene; layout(location = 0) out vec4 c;\n"
                   "void main() { " +
                       body + " }"}},
            {"a.frag", "-t", "hlsl", "--target-env", "vulkan1.2"});
    };
    CHECK_THAT(hlslOf("c = vec4(0.5); debugPrintfEXT(\"%v4f\", c);").output,
               Catch::Contains("0.5f") && !Catch::Contains("rintf"));
    CHECK_THAT(hlslOf("rayQueryEXT q; rayQueryInitializeEXT(q, scene, 0, 255, vec3(0), 0, vec3(1), 1); c = "
                      "vec4(rayQueryProceedEXT(q));")
                   .messages,
               Catch::Contains("cannot express ray queries") && Catch::Contains("--hlsl-version 6.5"));
}

TEST_CASE("a specialization constant is a macro in MSL, or on request a function constant") {
    CHECK_THAT(emit(boundPair, {"a.frag", "-t", "msl"}).output, Catch::Contains(R"(#ifdef SHADERBAKE_FUNCTION_CONSTANTS
constant float gain_tmp [[function_constant(9)]];
constant float gain = is_function_constant_defined(gain_tmp) ? gain_tmp : 1.5;
#else
#ifndef SPIRV_CROSS_CONSTANT_ID_9
#define SPIRV_CROSS_CONSTANT_ID_9 1.5
#endif
constant float gain = SPIRV_CROSS_CONSTANT_ID_9;
#endif
)"));
}

TEST_CASE("Vulkan's GLSL becomes OpenGL's, with its samplers combined and its varyings named alike") {
    const Files files{
        {"a.vert", "#version 450\nlayout(location = 1) out vec2 outUv;\n"
                   "void main() { outUv = vec2(gl_VertexIndex); gl_Position = vec4(0); }"},
        {"a.frag", "#version 450\nlayout(binding = 0) uniform texture2D map;\n"
                   "layout(binding = 1) uniform sampler filtering; layout(location = 1) in vec2 inUv;\n"
                   "layout(location = 0) out vec4 c; void main() { c = texture(sampler2D(map, filtering), inUv); }"}};
    const auto emitted = [&](const std::string& file) {
        return emit(files, {file, "-t", "glsl", "--glsl-version", "300es"}).output;
    };
    const std::string fragment = emitted("a.frag");
    const std::size_t name = fragment.find("vec2 ");
    CHECK_THAT(fragment, Catch::Contains("sampler2D map;") && !Catch::Contains("filtering"));
    CHECK_THAT(emitted("a.vert"),
               Catch::Contains("gl_VertexID") &&
                   Catch::Contains("out " + fragment.substr(name, fragment.find(';', name) + 1 - name)));
}

} // namespace shaderbake::testing
