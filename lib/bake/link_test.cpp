// Stages that agree in meaning but not in spelling, and the slots that they end up with.
#include "cache/manifest.h"
#include "harness/harness.h"
#include "testing/catch.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

using Catch::Contains;
using testing::Files;
using testing::Words;

/// The vertex stage has inPosition, and the fragment stage `c`. Their declarations are on line 1.
Files packOf(std::string_view vertexDeclarations, std::string_view vertexBody, std::string_view declarations,
             std::string_view body) {
    return {
        {"M.j3md", "MaterialDef M { MaterialParameters { Boolean A }\nTechnique { VertexShader GLSL450 : m.vert;"
                   "FragmentShader GLSL450 : m.frag; Defines { A : A } } }"},
        {"m.vert", fmt::format("{}\nin vec3 inPosition; void main() {{\n{}\ngl_Position = vec4(inPosition, 1.0); }}",
                               vertexDeclarations, vertexBody)},
        {"m.frag", fmt::format("{}\nlayout(location = 0) out vec4 c; void main() {{\n{}\n}}", declarations, body)}};
}

std::string emitted(const Files& files, std::string_view stage, std::string_view form, Words more = {}) {
    more.insert(more.begin(), {"M.j3md", "--stage", std::string(stage), "-t", std::string(form)});
    return testing::emit(files, more).all();
}

std::string asGlsl(const Files& files, std::string_view stage, std::string version) {
    return emitted(files, stage, "glsl", {"--glsl-version", std::move(version)});
}

TEST_CASE("Attributes of other branches do not push a permutation's past location 15") {
    const Files files = packOf("in vec4 early;\n#ifdef A\nin mat4 a, b, d;\nin vec4 unread[2];\n#endif\nin vec2 late; "
                               "in mat2 last; out vec4 v;",
                               "v = early + late.xyxy;\n#ifdef A\nv = a * b * d * v;\n#else\nv.xy *= last;\n#endif",
                               "in vec4 v;", "c = v;");
    // Without A, only `last` lies too high. With it, everything fits where it was.
    CHECK_THAT(asGlsl(files, "vertex", "330"), Contains("(location = 1) in vec4 early") &&
                                                   Contains("(location = 14) in vec2 late") &&
                                                   Contains("(location = 2) in mat2 last"));
    CHECK_THAT(emitted(files, "vertex", "hlsl", {"-DA"}),
               Contains("d_3 : TEXCOORD13") && Contains("late : TEXCOORD14"));
}

TEST_CASE("Attributes are packed afresh when no gap is wide enough") {
    const Files files =
        packOf("#ifdef A\nin mat3 a;\n#endif\nin vec4 p;\n#ifdef A\nin mat3 b;\n#endif\nin vec4 q;\n#ifdef A\n"
               "in mat3 d;\n#endif\nin vec4 r; in mat4 wide; out vec4 v;",
               "v = wide * (p + q + r);\n#ifdef A\nv.xyz *= a * b * d;\n#endif", "in vec4 v;", "c = v;");
    CHECK_THAT(asGlsl(files, "vertex", "330"), Contains("(location = 0) in vec3 inPosition") &&
                                                   Contains("(location = 1) in mat4 wide") &&
                                                   Contains("(location = 7) in vec4 r"));
}

TEST_CASE("Varyings are matched by structure, location and component") {
    const auto [outputs, writes, inputs, value] = GENERATE(table<std::string, std::string, std::string, std::string>({
        {"layout(location = 0) out vec2 a; layout(location = 0, component = 2) out vec2 b;",
         "a = vec2(1, 2); b = vec2(3, 4);",
         "layout(location = 0, component = 2) in vec2 q; layout(location = 0) in vec2 p;", "vec4(p, q)"},
        {"out B { vec2 a, b; } o;", "o.a = vec2(1, 2); o.b = vec2(3, 4);", "in B { vec2 a; flat vec2 b; };",
         "vec4(a, b)"},
        {"out float f[2][2];", "f = float[][](float[](1, 2), float[](3, 4));",
         "const ivec2 N = ivec2(2); in float[N.y] f[N.x];", "vec4(f[0][0], f[0][1], f[1][0], f[1][1])"},
    }));
    CHECK(testing::drawPixel(packOf(outputs, writes, inputs, "c = " + value + ";")) == "1 2 3 4");
}

TEST_CASE("Structs of one name with other members do not link") {
    const testing::Outcome result = testing::check(packOf("struct S { vec4 a; }; out S s;", "s.a = vec4(1);",
                                                          "struct S { int q; vec4 a; }; flat in S s;", "c = s.a;"));
    CHECK(result.status == 1);
    CHECK_THAT(result.messages,
               Contains("'s' is S { int q; vec4 a; } in the fragment stage, but S { vec4 a; } in the vertex"));
}

TEST_CASE("Both ends of a varying get the reader's interpolation, and one name") {
    const Files files = packOf(
        "layout(location = 3) noperspective out float given; out B { vec2 a, b; };", "given = 1.0; a = b = vec2(1);",
        "layout(location = 3) flat in float taken; in B { vec2 a; centroid vec2 b; };", "c = vec4(a, b) * taken;");
    CHECK_THAT(asGlsl(files, "vertex", "330"),
               Contains("flat out float shaderbakeVarying4_0;") && Contains("centroid vec2 b;"));
    CHECK_THAT(asGlsl(files, "fragment", "330"), Contains("flat in float shaderbakeVarying4_0;"));
    CHECK_THAT(asGlsl(files, "vertex", "450"), Contains("layout(location = 3) flat out float given;"));
    CHECK_THAT(emitted(files, "vertex", "hlsl"), Contains("nointerpolation float given"));
}

TEST_CASE("In GLSL ES a uniform gets the higher of its precisions") {
    const Files plain =
        packOf("uniform float k; out float v;", "v = k;", "precision mediump float; uniform float k, own; in float v;",
               "c = vec4(k, own, v, 1.0);");
    CHECK_THAT(asGlsl(plain, "fragment", "300es"),
               Contains("uniform highp float k;") && Contains("uniform float own;"));
    const std::string block = "uniform B { float k; };";
    const Files inBlock =
        packOf(block + "out float v;", "v = k;", "precision mediump float; in float v;" + block, "c = vec4(k * v);");
    CHECK_THAT(asGlsl(inBlock, "fragment", "300es"), !Contains("mediump") && Contains("float k;"));
}

TEST_CASE("OpenGL is not shown an unused uniform that another stage gives another type") {
    const Files files = packOf("uniform vec2 k; vec2 never() { return k; }", "", "uniform vec4 k;", "c = k;");
    CHECK_THAT(asGlsl(files, "vertex", "330"), Contains("gl_Position") && !Contains(" k;"));
}

TEST_CASE("The leaves of uniform structs keep apart, whatever their names") {
    const Files files = packOf("", "",
                               "struct S { float b_c; }; struct T { float c; }; uniform S a; uniform T a_b;"
                               "uniform float a_b_c; uniform float grid[2][2];",
                               "c = vec4(a.b_c, a_b.c, a_b_c, grid[1][0]);");
    CHECK(testing::drawPixel(files, {},
                             {.uniforms = {{"a.b_c", {1}}, {"a_b.c", {2}}, {"a_b_c", {3}}, {"grid[1]", {4, 5}}}}) ==
          "1 2 3 4");
}

TEST_CASE("What a macro or a struct declares has one place, whichever permutations are baked") {
    const Files files = packOf("", "",
                               "#define MAP(name) uniform sampler2D name;\nstruct S { vec4 v; };\n#ifdef A\nMAP(a)\n"
                               "uniform S first;\n#endif\nMAP(b)\nuniform S second;",
                               "c = texture(b, second.v.xy);\n#ifdef A\nc += texture(a, first.v.xy);\n#endif");
    const testing::TemporaryFolder folder(files);
    REQUIRE(testing::build(folder, {"-o", "out"}).status == 0);
    const BakedProgram baked = parseManifest(folder.read("out/manifest.json"), "manifest.json").programs.at(0);
    const std::string alone = emitted(files, "fragment", "reflection");
    CHECK(alone == toJson(baked.stages[baked.permutations.at(0).stages[1]].reflection));
    CHECK_THAT(alone, Contains(R"("type": "sampler2D", "set": 0, "binding": 3)") && Contains(R"("offset": 16)"));
}

TEST_CASE("GLSL has the manifest's bindings") {
    const Files files = packOf("", "", "layout(binding = 5) uniform sampler2D s;", "c = texture(s, vec2(0));");
    CHECK_THAT(asGlsl(files, "fragment", "450"), Contains("layout(binding = 2) uniform sampler2D s;"));
    const Files arrayFirst =
        packOf("", "", "layout(binding = 0) uniform sampler2D a[2]; layout(binding = 2) uniform sampler2D s;",
               "c = texture(s, texture(a[1], vec2(0)).xy);");
    CHECK_THAT(asGlsl(arrayFirst, "fragment", "450"),
               Contains("\nuniform sampler2D a[2];") && Contains("'a' loses its layout(binding)"));
}

TEST_CASE("The invariant pragma reaches every target") {
    const Files files =
        packOf("#pragma STDGL invariant(all)\nout vec4 v, unread;", "v = unread = vec4(1.0);", "in vec4 v;", "c = v;");
    CHECK_THAT(asGlsl(files, "vertex", "300es"), Contains("#pragma STDGL invariant(all)"));
    CHECK_THAT(asGlsl(files, "vertex", "100es"),
               Contains("invariant gl_Position;") && Contains("invariant varying vec4 v;"));
    CHECK_THAT(asGlsl(files, "fragment", "100es"), Contains("invariant varying vec4 v;"));
    CHECK_THAT(emitted(files, "vertex", "hlsl"), Contains("precise float4 gl_Position"));
    CHECK_THAT(emitted(files, "vertex", "msl"), Contains("[[position, invariant]]"));
    const Files unconnected = packOf("out vec4 v, w; invariant v, w;", "v = w = vec4(1.0);", "in vec4 w;", "c = w;");
    CHECK_THAT(asGlsl(unconnected, "vertex", "330"), Contains("invariant w;"));
}

TEST_CASE("In Direct3D, what is written starts after the colours, and what is only read is no UAV") {
    const Files files = packOf("readonly buffer R { vec4 r[]; }; out vec4 v;", "v = r[0];",
                               "layout(r32f) uniform image2D picture; in vec4 v; layout(location = 1) out vec4 d;",
                               "imageStore(picture, ivec2(0), v); c = d = v;");
    CHECK_THAT(emitted(files, "fragment", "hlsl"), Contains("picture : register(u2)"));
    CHECK_THAT(emitted(files, "fragment", "reflection"), Contains(R"("hlsl": {"u": 2})"));
    CHECK_THAT(emitted(files, "vertex", "hlsl"),
               Contains("ByteAddressBuffer ") && !Contains("RWByteAddressBuffer") && Contains("register(t0)"));
    CHECK_THAT(emitted(files, "vertex", "reflection"), Contains(R"("hlsl": {"t": 0})"));
}

TEST_CASE("A stage that uses few of very many blocks still gets valid registers") {
    std::string blocks;
    for (int i = 0; i < 40; ++i)
        blocks += fmt::format("uniform B{0} {{ vec4 v{0}; }};", i);
    const Files files = packOf("", "", blocks + "uniform vec4 m_Own;", "c = v39 + m_Own;");
    CHECK_THAT(emitted(files, "fragment", "hlsl"), Contains("cbuffer B39 : register(b2)"));
    CHECK_THAT(emitted(files, "fragment", "msl"), Contains("[[buffer(2)]]") && Contains("[[buffer(1)]]"));
}

TEST_CASE("What a target loses or limits is said, at the author's line") {
    const auto [flags, declarations, body, message] = GENERATE(table<Words, std::string, std::string, std::string>({
        {{"-thlsl"}, "", "c = gl_PointCoord.xyxy;", "m.frag:3:5: warning: Direct3D has no point sprites"},
        {{"-thlsl"}, "uniform sampler2DShadow s;", "c = vec4(textureLod(s, vec3(0), 2.0));", "loses its level"},
        {{"-thlsl", "--hlsl-version=4.0"},
         "uniform sampler2D s;",
         "c = textureGather(s, vec2(0));",
         // No column: glslang 12 places the call at its name, and glslang 16 at an argument.
         "textureGather [untranslatable]\n    3 | "},
        {{"-thlsl"},
         "uniform Big { vec4 v[5000]; };",
         "c = v[0];",
         "m.frag:1:9: error: the fragment stage needs more bytes"},
        {{"-thlsl"},
         "uniform B { vec4 v; } b[15];",
         "c = b[0].v;",
         "more uniform blocks than the 14 that Direct3D allows"},
        {{}, "uniform B { vec4 v; } b[13];", "c = b[0].v;", "more uniform blocks than the 12 that Vulkan guarantees"},
        {{}, "layout(location = 4) out vec4 d;", "c = d = vec4(1);", "more colour outputs than the 4 that Vulkan"},
        {{"-tglsl", "--glsl-version=100es"},
         "uniform vec4 v[17];",
         "c = v[0];",
         "the 16 that OpenGL ES 2.0 guarantees"},
        {{"-tglsl", "--glsl-version=100es"},
         "uniform int n;",
         "for (int i = 0; i < n; i++) c.x += 1.0;",
         "m.frag:3:17: warning: WebGL 1 needs a loop to compare its index with a constant"},
        {{"-tglsl", "--glsl-version=100es"},
         "uniform int n; uniform vec4 v[2];",
         "c = v[n];",
         "WebGL 1 needs a subscript"},
        {{"-tglsl", "--glsl-version=100es"}, "", "while (c.x < 1.0) c.x += 1.0;", "WebGL 1 has no 'while'"},
    }));
    CHECK_THAT(testing::check(packOf("", "", declarations, body), flags).messages, Contains(message));
}

TEST_CASE("What a target keeps is not warned of") {
    const Files shadow =
        packOf("", "gl_PointSize = 1.0;", "uniform sampler2DShadow s; vec2 never() { return gl_PointCoord; }",
               "c = vec4(textureLod(s, vec3(0), 0.0) + texture(s, vec3(0)));");
    CHECK(testing::check(shadow, {"-t", "hlsl,msl", "-Werror"}).status == 0);
    const Files loops = packOf(
        "uniform vec4 bones[4]; in float bone; out vec4 v;", "v = bones[int(bone)];",
        "precision highp sampler2DArray; uint never() { return 1u; } const int N = 2; uniform vec4 w[4]; in vec4 v;",
        "c = v; for (int i = 0; i < N * 2; i += 2) c += w[i + 1];");
    const testing::Outcome result = testing::check(loops, {"-t", "glsl", "--glsl-version", "100es", "-Werror"});
    INFO(result.messages);
    CHECK(result.status == 0);
}

TEST_CASE("The manifest has a compute stage's group size and the buffers that its targets add") {
    const testing::TemporaryFolder folder(
        Files{{"shaders/composite.csh",
               "#version 430\nconst int N = 4; layout(local_size_x = N * 2, local_size_y = N) in;\n"
               "layout(binding = 0) buffer Data { uint v[]; };\n"
               "void main() { v[gl_LocalInvocationIndex] = uint(v.length()) * gl_NumWorkGroups.x; }"},
              {"shaders/shaders.properties", "iris.features.required = SSBO\nbufferObject.0 = 1024\n"}});
    // The second build has it all from the index.
    for (const char* flag : {"-j1", "-j2"}) {
        fs::remove(folder / "out/manifest.json");
        REQUIRE(testing::build(folder, {"-o", "out", "-t", "msl,hlsl", flag}).status == 0);
        const BakedStage stage =
            parseManifest(folder.read("out/manifest.json"), "manifest.json").programs.at(0).stages.at(0);
        CHECK(stage.reflection.workGroupSize == std::array{8U, 4U, 1U});
        REQUIRE(stage.reflection.builtinBuffers.size() == 2);
        CHECK(std::pair(stage.reflection.builtinBuffers[0].mslIndex, stage.reflection.builtinBuffers[1].hlslIndex) ==
              std::pair(25U, 13U));
        CHECK_THAT(folder.read("out/" + stage.find(Target::Msl)->path()), Contains("Constants [[buffer(25)]]"));
        CHECK_THAT(folder.read("out/" + stage.find(Target::Hlsl)->path()), Contains("NumWorkgroups : register(b13)"));
    }
}

} // namespace
} // namespace shaderbake
