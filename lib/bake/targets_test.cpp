// What engines depend on in each target, and where other bakers let them down.
#include "base/strings.h"
#include "cache/manifest.h"
#include "compile/compile.h"
#include "harness/harness.h"
#include "testing/catch.h"

#include <fmt/format.h>

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

Files busyPack() {
    return classicPack("Boolean A; Boolean B; Int N : 2", "A : A; B : B; N : N", R"(
struct Light { float power; vec2 at; };
uniform vec2 m_Offsets[N];
#ifdef A
uniform sampler2D m_First; uniform float m_Small;
#endif
uniform sampler2D m_Second, sampler;
uniform vec3 m_Three; uniform bool m_Flag; uniform mat3 m_Turn; uniform Light m_Lights[2]; uniform float g_Time;
varying vec2 first, middle, last;
void main() {
    vec2 unused = middle;
    gl_FragData[1] = texture2D(m_Second, first + m_Offsets[N - 1]) + texture2D(sampler, last);
#ifdef A
    gl_FragData[1] += texture2D(m_First, last) * m_Small;
#endif
    gl_FragData[0] = vec4((m_Turn * m_Three).xy, m_Flag ? m_Lights[1].at.y : g_Time, m_Offsets[N - 1].y);
})",
                       R"(
#ifdef B
attribute vec2 inExtra;
#endif
attribute vec2 inTexCoord; attribute vec3 inPosition;
varying vec2 spare, last, middle, first;
void main() {
    spare = first = middle = last = inTexCoord;
#ifdef B
    last = inExtra;
#endif
    gl_Position = vec4(inPosition, 1.0);
})");
}

std::string emitted(const Files& files, Words arguments) {
    arguments.insert(arguments.begin(), "M.j3md");
    return emit(files, arguments).all();
}

template <typename Entry>
void expectOnePlace(std::map<std::string, Entry>& known, const std::vector<Entry>& entries) {
    for (const Entry& entry : entries)
        CHECK(known.try_emplace(entry.name, entry).first->second == entry);
}

std::string repeated(int count, std::string_view pattern) {
    std::string text;
    for (int i = 0; i < count; ++i)
        text += fmt::format(fmt::runtime(pattern), i);
    return text;
}

} // namespace

TEST_CASE("offsets, bindings and locations are the same in every permutation, and HLSL compiles again") {
    const TemporaryFolder folder(busyPack());
    REQUIRE(build(folder, {"-o", "out", "-t", "spirv,msl,hlsl"}).status == 0);
    const BakedProgram program = parseManifest(folder.read("out/manifest.json"), "m").programs.at(0);
    std::map<std::string, Uniform> uniforms;
    std::map<std::string, Resource> resources;
    std::map<std::string, StageVariable> inputs;
    for (const BakedStage& stage : program.stages) {
        expectOnePlace(uniforms, stage.reflection.uniforms);
        expectOnePlace(resources, stage.reflection.resources);
        expectOnePlace(inputs, stage.reflection.inputs);
        CHECK(checkHlsl(folder.read("out/" + stage.find(Target::Hlsl)->path()), stage.stage,
                        stage.find(Target::Hlsl)->entryPoint)
                  .empty());
        CHECK_THAT(folder.read("out/" + stage.find(Target::Msl)->path()),
                   Contains(" " + stage.find(Target::Msl)->entryPoint + "("));
    }
    CHECK(inputs["inPosition"].location == 0);
    CHECK(std::tuple(uniforms["m_Three"].offset, uniforms["m_Flag"].offset, uniforms["m_Turn"].offset,
                     uniforms["m_Turn"].matrixStride) == std::tuple(16U, 28U, 32U, 16U));
    CHECK(std::tuple(uniforms["g_Time"].binding, resources["World"].size, resources["Material"].size % 16) ==
          std::tuple(0U, 16U, 0U));
    CHECK_FALSE(checkHlsl("float4 main() : SV_Target { return lost; }", Stage::Fragment, "main").empty());
}

TEST_CASE("a permutation baked alone has the slots it has among the others") {
    for (const Words& setting : {Words{"-DA"}, Words{"-UA", "-DN=5"}}) {
        const auto as = [&](const char* target) {
            Words arguments = setting;
            arguments.insert(arguments.end(), {"-t", target});
            return emitted(busyPack(), arguments);
        };
        CHECK_THAT(as("msl"), Contains("m_Second [[texture(1)]]") && Contains("m_SecondSmplr [[sampler(1)]]") &&
                                  Contains("[[buffer(1)]]"));
        CHECK_THAT(as("hlsl"), Contains("m_Second : register(t1)") && Contains("register(s1)") &&
                                   Contains("m_Three : packoffset(c1)"));
        CHECK_THAT(as("reflection"),
                   Contains(R"({"name": "m_Flag", "type": "bool", "storage": "uint", "binding": 1, "offset": 28})"));
    }
}

TEST_CASE("values written at the reflected offsets reach the shader") {
    const render::DrawCall values{.uniforms = {{"m_Turn", {0, 1, 0, 2, 0, 0, 0, 0, 1}},
                                               {"m_Three", {3, 5, 0}},
                                               {"m_Flag", {1}},
                                               {"m_Lights[1].at", {0, 7}},
                                               {"m_Offsets", {0, 0, 0, 9}}}};
    for (const char* option : {"-O0", "-O1", "-Os", "--strip"})
        CHECK_THAT(drawPixel(busyPack(), {option}, values), Catch::StartsWith("10 3 7 9 | "));
}

TEST_CASE("both stages list the same varyings after optimisation") {
    for (const char* stage : {"vertex", "fragment"})
        CHECK_THAT(emitted(busyPack(), {"-t", "hlsl", "--stage", stage}),
                   Contains("first : TEXCOORD0;\n    float2 middle : TEXCOORD1;\n    float2 last : TEXCOORD2;") &&
                       !Contains("spare :"));
}

TEST_CASE("the optimiser leaves no local variable, even one read by component") {
    const Files files = classicPack("", "", "void main() { vec4 v = gl_FragCoord; v.x += v.y; gl_FragColor = v; }");
    CHECK_THAT(disassemble(emitted(files, {"-O0"})), Contains("OpVariable %_ptr_Function"));
    CHECK_THAT(disassemble(emitted(files, {})), !Contains("OpVariable %_ptr_Function"));
}

TEST_CASE("--strip drops names, which are otherwise kept") {
    CHECK_THAT(emitted(busyPack(), {}), Contains("m_Three"));
    CHECK_THAT(emitted(busyPack(), {"--strip"}), !Contains("m_Three") && Catch::StartsWith("\x03\x02\x23\x07"));
}

TEST_CASE("positions are left alone unless --clip-space gl asks") {
    const Files files =
        classicPack("", "", "varying float y; void main() { gl_FragColor = vec4(y, gl_FragCoord.z, 0.0, 0.0); }",
                    "attribute vec3 inPosition; varying float y; void main() { y = inPosition.y; gl_Position = "
                    "vec4(inPosition.xy, 0.5, 1.0); return; }");
    const render::DrawCall column{.renderState = {{"FaceCull", "Off"}}, .height = 2};
    CHECK(drawPixel(files, {}, column) == "-0.5 0.5 0 0");
    CHECK(drawPixel(files, {"--clip-space", "gl"}, column) == "0.5 0.75 0 0");
    // Only Vulkan's y points down, so for Metal and Direct3D the flip is undone.
    CHECK_THAT(emitted(files, {"--stage", "vertex", "-t", "hlsl", "--clip-space", "gl"}),
               Contains("gl_Position.y = -gl_Position.y"));
}

TEST_CASE("stages that disagree are reported on both sides") {
    const auto [fragment, expected] = GENERATE(table<std::string, std::string>({
        {"varying vec2 vu; void main() { gl_FragColor = vu.xyxy; }",
         "m.frag:1:14: error: the fragment stage reads 'vu', which the vertex stage does not declare"},
        {"varying vec3 uv; void main() { gl_FragColor = uv.xyzz; }",
         "'uv' is vec3 in the fragment stage, but vec2 in the vertex stage"},
        {"uniform vec4 m_X; void main() { gl_FragColor = m_X; }", "m.vert:1:31: note: the other declaration is here"},
        {"varying vec2 other; vec2 never() { return other; } void main() { gl_FragColor = vec4(1.0); }", ""},
    }));
    const Outcome result = check(classicPack(
        "", "", fragment, "varying vec2 uv; uniform vec2 m_X; void main() { uv = m_X; gl_Position = vec4(0.0); }"));
    CHECK(result.status == (expected.empty() ? 0 : 1));
    CHECK_THAT(result.messages, Contains(expected));
}

TEST_CASE("limits are errors where a target has them, and warnings where devices may") {
    const auto [files, what] = GENERATE(table<Files, std::string>({
        {classicPack("", "",
                     repeated(17, "uniform sampler2D t{};") + "void main() {" +
                         repeated(17, "gl_FragColor += texture2D(t{}, vec2(0.0));") + "}"),
         "samplers"},
        {classicPack("", "", "varying vec4 v[32]; void main() { gl_FragColor = v[31]; }",
                     "varying vec4 v[32]; void main() { v[31] = gl_Position = vec4(0.0); }"),
         "varying slots"},
        {classicPack("", "", "uniform vec4 v[5000]; void main() { gl_FragColor = v[4999]; }"), "bytes of uniforms"},
    }));
    const Outcome portable = check(files), hard = check(files, {"-t", "hlsl"});
    CHECK(std::pair(portable.status, hard.status) == std::pair(0, 1));
    CHECK_THAT(portable.messages, Contains("warning: the fragment stage needs more " + what));
    CHECK_THAT(hard.messages, Contains("error: the fragment stage needs more " + what));
}

TEST_CASE("a limit that only a guessed value passes is a warning in a build, and nothing in a check") {
    const Files files = classicPack("Int Count : 1", "COUNT : Count",
                                    "uniform sampler2D t[17]; void main() { gl_FragColor = vec4(1.0);\n#if COUNT > 3\n"
                                    "gl_FragColor = texture2D(t[16], vec2(0.0));\n#endif\n}");
    for (const char* target : {"glsl", "hlsl"}) {
        const Outcome built = build(files, {"-t", target, "--permutations", "cover"});
        CHECK(built.status == 0);
        CHECK_THAT(built.messages, Contains("warning: the fragment stage needs more samplers") &&
                                       Contains("with: Count=4") && Contains("the cover guessed a value"));
        CHECK_THAT(check(files, {"-t", target}).messages, !Contains("samplers"));
    }
    CHECK(build(files, {"-t", "hlsl", "-DCount=4"}).status == 1);
}

TEST_CASE("with more textures than sampler slots, a permutation that uses few still gets valid ones") {
    const Files files = classicPack("Boolean Many", "MANY : Many",
                                    repeated(20, "uniform sampler2D t{};") +
                                        "void main() { gl_FragColor = texture2D(t19, vec2(0.0));\n#ifdef MANY\n" +
                                        repeated(19, "gl_FragColor += texture2D(t{}, vec2(0.0));") + "\n#endif\n}");
    CHECK_THAT(emitted(files, {"-t", "msl"}), Contains("t19 [[texture(19)]]") && Contains("[[sampler(0)]]"));
}

TEST_CASE("a compiler that runs away is a diagnostic for that stage, and the rest goes on") {
    Files files = classicPack("Boolean Deep; Boolean Wrong", "DEEP : Deep; WRONG : Wrong",
                              "float f0(float x) { return sin(x); }\n");
    for (int i = 1; i <= 26; ++i)
        files["m.frag"] += fmt::format("float f{0}(float x) {{ return f{1}(x) + f{1}(x + 1.0); }}\n", i, i - 1);
    files["m.frag"] +=
        "void main() {\n#ifdef WRONG\nlost;\n#elif defined(DEEP)\ngl_FragColor = vec4(f26(gl_FragCoord.x));\n#endif\n}";
    const Outcome result = build(files, {"--time-limit", "0.5", "-j1"});
    CHECK(result.status == 1);
    CHECK_THAT(result.messages, Contains("the compiler ran past its time limit of 0.5 s [compiler-crash]") &&
                                    Contains("with: Deep ") && Contains("'lost'"));
}

TEST_CASE("any subset of a block's members keeps its offsets in HLSL") {
    const std::vector<std::pair<std::string, std::string>> uniforms{{"mat3", "[0].x"}, {"vec3", ".x"}, {"vec2", ".x"},
                                                                    {"vec2", ".y"},    {"float", ""},  {"vec2", ".x"}};
    std::string declarations, uses;
    for (std::size_t i = 0; i < uniforms.size(); ++i) {
        declarations += fmt::format("uniform {} m_U{};\n", uniforms[i].first, i);
        uses += fmt::format("#ifdef S{0}\ngl_FragColor += m_U{0}{1};\n#endif\n", i, uniforms[i].second);
    }
    const TemporaryFolder folder(classicPack(repeated(6, "Boolean S{};"), repeated(6, "S{0} : S{0};"),
                                             declarations + "void main() { gl_FragColor = vec4(0.0);\n" + uses + "}"));
    const Outcome result = build(folder, {"-o", "out", "-t", "hlsl"});
    INFO(result.all());
    REQUIRE(result.status == 0);
    const BakedProgram program = parseManifest(folder.read("out/manifest.json"), "m").programs.at(0);
    REQUIRE(program.stages.size() == 65);
    for (const BakedStage& stage : program.stages)
        for (const Uniform& uniform : stage.reflection.uniforms)
            CHECK_THAT(folder.read("out/" + stage.artifacts.at(0).path()),
                       Contains(fmt::format("{} : packoffset(c{}{})", uniform.name, uniform.offset / 16,
                                            std::array{"", ".y", ".z", ".w"}[uniform.offset % 16 / 4])));
}
