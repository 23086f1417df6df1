// Each expected verdict for the desktop or for ES is also Mesa's, which the tests with --driver confirm where it runs.
#include "harness/harness.h"
#include "testing/catch.h"
#include "testing/prerequisites.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

using namespace testing;

const std::string plainVertex = "attribute vec3 inPosition;\nvoid main() { gl_Position = vec4(inPosition, 1.0); }\n";
const std::string modernVertex = "in vec3 inPosition;\nvoid main() { gl_Position = vec4(inPosition, 1.0); }\n";
const std::string white = "void main() { gl_FragColor = vec4(1.0); }\n";

Files material(std::string_view languages, std::string fragment, std::string vertex = plainVertex) {
    return {
        {"M.j3md", fmt::format("MaterialDef M {{ MaterialParameters {{ Color C; Int N; Texture2D T }}\nTechnique {{\n"
                               "VertexShader {0} : m.vert\nFragmentShader {0} : m.frag\nDefines {{ N : N }} }} }}\n",
                               languages)},
        {"m.vert", std::move(vertex)},
        {"m.frag", std::move(fragment)}};
}

Outcome askJme(const Files& files, Words words = {}) {
    words.insert(words.end(), {"--compat", "jme"});
    return check(files, words);
}

/// `declarations` start on line 2 of final.fsh, and `statements` are on the line after them.
Files irisPack(std::string_view version, std::string_view declarations, std::string_view statements,
               std::string_view ofVertex = "", std::string_view inVertex = "") {
    return {{"shaders/final.fsh", fmt::format("#version {}\n{}\nlayout(location = 0) out vec4 result; void main() {{ "
                                              "result = vec4(1.0); {} }}\n",
                                              version, declarations, statements)},
            {"shaders/final.vsh", fmt::format("#version {}\nin vec3 vaPosition; {}\nvoid main() {{ gl_Position = "
                                              "vec4(vaPosition, 1.0); {} }}\n",
                                              version, ofVertex, inVertex)}};
}

bool says(const Outcome& outcome, std::string_view text) {
    UNSCOPED_INFO(outcome.all());
    return outcome.all().find(text) != std::string::npos;
}

bool isRefused(const Outcome& outcome, std::string_view text) {
    return says(outcome, text) && outcome.status == 1;
}

bool passes(const Outcome& outcome, std::size_t warnings = 0) {
    UNSCOPED_INFO(outcome.all());
    return outcome.status == 0 && outcome.warnings == warnings;
}

void skipWithoutDriver() {
    if (const Outcome outcome = askJme(material("GLSL100", white), {"--driver"}); outcome.status == 3)
        SKIP(outcome.messages);
}

TEST_CASE("each language that a technique lists is compiled as the engine sends it") {
    const std::string mixed = "uniform vec4 m_C;\nvoid main() { gl_FragColor = vec4(1 - m_C.x); }\n";
    CHECK(passes(check(material("GLSL150 GLSL100", mixed))));
    CHECK(passes(askJme(material("GLSL150 GLSL120", mixed))));
    const Outcome old = askJme(material("GLSL150 GLSL100", mixed));
    CHECK(isRefused(old, "m.frag:2:37: error"));
    CHECK(says(old, "M.j3md:4:24: note: the engine compiles it as GLSL 1.10"));
    CHECK(old.errors == 1);
}

TEST_CASE("a fault in every language is reported once") {
    const Outcome outcome = askJme(material("GLSL150 GLSL120 GLSL100", "void main() { gl_FragColor = lost; }\n"));
    CHECK(isRefused(outcome, "m.frag:1:30: error: undeclared identifier 'lost'"));
    CHECK(outcome.errors == 1);
    CHECK(!says(outcome, "note:"));

    const Outcome ofIris = check(irisPack("330", "#ifdef MC_OS_LINUX\nfloat x = lost;\n#endif", ""));
    CHECK(isRefused(ofIris, "undeclared identifier 'lost'"));
    CHECK(!says(ofIris, "the engine compiles it as"));
}

TEST_CASE("what drivers refuse and glslang takes is an error") {
    CHECK(isRefused(askJme(material("GLSL110", "const float k = pow(2.0, 0.5);\n" + white)), "m.frag:1:17: error"));
    CHECK(passes(askJme(material("GLSL120", "const float k = pow(2.0, 0.5);\n" + white))));
    CHECK(isRefused(askJme(material("GLSL110", white, "void main() {}\n")), "never writes gl_Position"));
    CHECK(isRefused(askJme(material("GLSL110", "#ifdef N\n#endif N\n" + white), {"-UN"}), "m.frag:2:8: error"));
    CHECK(isRefused(askJme(material("GLSL110", "#ifdef N || M\n#endif\n" + white)), "m.frag:1:10: error"));
    CHECK(isRefused(askJme(material("GLSL110", "#define GL_MINE 1\n" + white)), "m.frag:1:1: error"));
    CHECK(isRefused(check(irisPack("400", "uint f(bool b) { return b ? 7 : 0; }", "result.x = float(f(true));")),
                    "final.fsh:2:"));
    CHECK(passes(check(irisPack("420", "uint f(bool b) { return b ? 7 : 0; }", "result.x = float(f(true));"))));
}

const std::string lenientCode =
    "uniform vec3[2] samples;\nfloat half_() { return 0.5f; };\n"
    "void main() { int i = max(abs(-1), 0); gl_FragColor = vec4(samples[i], max(half_(), 0.0)); }\n";

TEST_CASE("what drivers take and glslang refuses is no error") {
    CHECK(passes(askJme(material("GLSL110", lenientCode))));
    CHECK(
        passes(askJme(material("GLSL110", "#extension GL_EXT_texture_array : require\nuniform sampler2DArray layers;\n"
                                          "void main() { gl_FragColor = texture2DArray(layers, vec3(0.0)); }\n"))));
    CHECK(passes(check(irisPack("330", "const mat2 a = inverse(mat2(2.0)); const float b = a[0][0];",
                                "const float c = sinh(b); result.x = c;"))));
    CHECK(isRefused(check(irisPack("330", "uniform mat2 u; const mat2 a = inverse(u);", "result.x = a[0][0];")),
                    "final.fsh:2:"));
}

TEST_CASE("an extension stands in for a later version only where it is used") {
    const std::string library = "#extension GL_ARB_texture_multisample : enable\n#ifdef GL_ARB_texture_multisample\n"
                                "vec4 fetch(sampler2DMS map) { return texelFetch(map, ivec2(0), 0); }\n#endif\n";
    CHECK(passes(askJme(material("GLSL110", library + white))));
    CHECK(isRefused(askJme(material("GLSL110", library + "void main() { gl_FragColor = vec4(1 - 0.5); }\n")),
                    "m.frag:5:"));
    CHECK(passes(askJme(
        material("GLSL110", library + "uniform sampler2DMS map;\nvoid main() { gl_FragColor = fetch(map); }\n"))));
}

TEST_CASE("stages must link as OpenGL links them") {
    const std::string readsP = "varying vec2 p;\nvoid main() { gl_FragColor = vec4(p, p); }\n";
    CHECK(isRefused(askJme(material("GLSL110", readsP)), "[unfed-varying]"));
    CHECK(isRefused(askJme(material("GLSL110", readsP, "varying vec2 p;\n" + plainVertex)), "never writes"));
    CHECK(passes(askJme(material("GLSL130", readsP, "varying vec2 p;\n" + plainVertex)), 1));
    CHECK(isRefused(askJme(material("GLSL110", "varying vec2 p;\n" + white, "varying vec3 p;\n" + plainVertex)),
                    "'p' is vec2 in the fragment stage, but vec3"));
    CHECK(isRefused(askJme(material("GLSL110", "uniform vec4 u;\n" + white, "uniform vec3 u;\n" + plainVertex)),
                    "'u' is vec4 in the fragment stage, but vec3"));
    CHECK(isRefused(check(irisPack("330", "flat in vec4 v;", "result = v;", "out vec4 v;", "v = vec4(1.0);")),
                    "'v' is flat in the fragment stage, but smooth"));
    CHECK(passes(check(irisPack("440", "flat in vec4 v;", "result = v;", "out vec4 v;", "v = vec4(1.0);"))));
}

TEST_CASE("GLSL ES has rules of its own") {
    const std::string start = "precision mediump float;\nout vec4 color;\n";
    const std::string main = "void main() { color = vec4(1.0); }\n";
    CHECK(isRefused(askJme(material("GLSL300", start + "#if N > 1\n#endif\n" + main, modernVertex)),
                    "'N' is not defined"));
    CHECK(passes(askJme(material("GLSL300", start + "#if defined(N) && N > 1\n#endif\n" + main, modernVertex))));
    CHECK(isRefused(
        askJme(material("GLSL300", start + "uniform vec4 m_C;\n" + main, "uniform vec4 m_C;\n" + modernVertex)),
        "'m_C' is mediump in the fragment stage, but highp"));
    // The engine moves the line out of its #if.
    const std::string desktopOnly = "#ifndef GL_ES\n#extension GL_ARB_gpu_shader5 : require\n#endif\n";
    CHECK(isRefused(askJme(material("GLSL300", desktopOnly + start + main, modernVertex)), "[not-on-platform]"));
}

TEST_CASE("a platform's faults count once it is named") {
    const Files noPrecision = material("GLSL100", "uniform vec4 m_C;\nvoid main() { gl_FragColor = m_C; }\n");
    CHECK(passes(askJme(noPrecision)));
    CHECK(isRefused(askJme(noPrecision, {"--platform", "android"}), "compiles it as GLSL ES 1.00"));
    CHECK(passes(askJme(noPrecision, {"--platform", "macos"}), 1));
    CHECK(isRefused(askJme(material("GLSL150", white), {"--platform", "android"}), "no language that Android has"));
    CHECK(isRefused(askJme(material("GLSL430", "void main() {}", modernVertex), {"--platform", "macos"}),
                    "no language that macOS has"));

    CHECK(passes(askJme(material("GLSL150", white))));
    const Outcome mac = askJme(material("GLSL150", white), {"--platform", "desktop,macos"});
    CHECK(isRefused(mac, "macOS has no 'gl_FragColor' in GLSL 1.50"));
    CHECK(says(mac, "macOS has no 'attribute'"));

    Files project = noPrecision;
    project["shaderbake.json"] = R"({"compat": "jme", "platforms": ["desktop", "android"]})";
    CHECK(isRefused(check(project), "precision"));
}

TEST_CASE("Iris on macOS") {
    const Words onMac{"--platform", "macos"};
    CHECK(passes(check(irisPack("410", "", ""), onMac)));
    CHECK(isRefused(check(irisPack("420", "", ""), onMac), "macOS has no GLSL 4.20"));

    const Files ownBranch = irisPack("330", "#ifdef MC_OS_MAC\nfloat x = lost;\n#endif", "");
    CHECK(passes(check(ownBranch), 1));
    CHECK(isRefused(check(ownBranch, {"--platform", "macos", "--permutations", "default"}), "'lost'"));

    Files compute = irisPack("330", "", "");
    compute["shaders/composite.csh"] = "#version 430\nlayout(local_size_x = 8) in;\nvoid main() {}\n";
    CHECK(passes(check(compute)));
    CHECK(isRefused(check(compute, onMac), "macOS has no compute shaders"));
    compute["shaders/shaders.properties"] = "#ifdef MC_OS_MAC\nprogram.composite.enabled = false\n#endif\n";
    CHECK(passes(check(compute, onMac)));
    compute["shaders/shaders.properties"] = "iris.features.required = SSBO\n";
    CHECK(isRefused(check(compute, onMac), "shaders.properties:1:26: error: macOS has no SSBO"));

    const Files many = irisPack("330", "uniform sampler2D maps[17];", "result = texture(maps[16], vec2(0.0));");
    CHECK(isRefused(check(many, onMac), "more samplers than the 16 of macOS"));
}

TEST_CASE("an Iris stage is judged at its own version, after Iris's rewriting") {
    CHECK(isRefused(check(irisPack("330", "", "float w[2] = {0.5, 0.5};")), "final.fsh:3:"));
    CHECK(passes(check(irisPack("420", "", "float w[2] = {0.5, 0.5};"))));
    CHECK(passes(
        check(irisPack("330", "#extension GL_ARB_shading_language_420pack : enable", "float w[2] = {0.5, 0.5};"))));
    CHECK(passes(check(irisPack("330", "float f(const float x) { const float y = x; const float z = y; return z; }",
                                "result.x = f(1.0);"))));
    CHECK(passes(
        check(Files{{"shaders/final.fsh", "#version 120\nuniform sampler2D texture;\nvoid main() { vec4 sample = "
                                          "texture2D(texture, gl_TexCoord[0].st); gl_FragData[0] = sample; }\n"}})));

    CHECK(passes(check(irisPack("330 compatibility", "", "", "", "gl_Position = ftransform();"))));
    CHECK(isRefused(check(irisPack("330 core", "", "", "", "gl_Position = gl_Vertex;")),
                    "Iris gives a full-screen pass no 'gl_Vertex'"));
    CHECK(isRefused(check(irisPack("330", "#version 330", "")), "final.fsh:2:1: error"));

    const Files basic{{"shaders/gbuffers_basic.fsh", "#version 330\nvoid main() { gl_FragData[0] = vec4(1.0); }\n"},
                      {"shaders/gbuffers_basic.vsh", "#version 330\nvoid main() { gl_Position = gl_Vertex; }\n"}};
    CHECK(passes(check(basic)));
    Files transformed = basic;
    transformed["shaders/gbuffers_basic.vsh"] = "#version 330\nvoid main() { gl_Position = ftransform(); }\n";
    CHECK(isRefused(check(transformed), "Iris gives a program no 'ftransform'"));
}

TEST_CASE("what Iris passes over is a warning") {
    for (const std::string_view slip : {"#endif", "#error stop", "#if 1 junk\n#endif", "#if 1\n#else\n#else\n#endif"})
        CHECK(passes(check(irisPack("330", slip, "")), 1));
    // What comes before the junk decides.
    CHECK(passes(check(irisPack("330", "#if 1 junk\nfloat k = 1.0;\n#endif", "result.x = k;")), 1));
    CHECK(passes(check(irisPack("330", "in vec4 v;", "result = v;")), 1));
    CHECK(passes(check(irisPack("330", "in vec4 v;", "result = v;", "out vec3 v;", "v = vec3(1.0);")), 1));
    CHECK(isRefused(check(irisPack("330", "in vec4 v[2];", "result = v[1];")), "[unfed-varying]"));
}

TEST_CASE("Iris parses a function before it drops it") {
    CHECK(passes(check(irisPack("330", R"(struct S { float a[2]; };
float[2] unused(const in S s, inout Unknown u[], float) {
    S t = S(float[2](1f, 2.e-3F)), w[2]; S[2] v; struct { int i; } local; mat2 m = {{1, 0}, {0, 0x1u},};
    precision highp float; highp float sample = lost ? -+1. : .5, k = s.a.length();
    [[unroll]] for (int i = 0, j; i < 2; ++i, j--) if (i == 0) continue; else if (!b) break; else { ; }
    for (;;) do k <<= v[i].a[0]++ ^^ f(void); while (bool go = true);
    switch (i) { case 1: default: discard; }
    return (s).a;
})",
                                ""))));
    for (const std::string_view slip :
         {"float f(int n, 1.0) { return 1.0; }", "void f() { vec3 = a; }", "void f() { a = b * ; }",
          "void f() { a = vec2(1.0 2.0); }", "void f() { a = 1.0u; }", "void f() { if (a) {} els {} }",
          "void f() { float switch; }", "void f() { a = float * b; }", "void f() { return a }", "} void f() {}",
          "uniform int n void f() {}"})
        CHECK(isRefused(check(irisPack("330", slip, "")), "syntax error"));
    CHECK(isRefused(check(irisPack("330", "void f() { a = b * ; }", "")), "final.fsh:2:20: error"));
    CHECK(passes(
        check(irisPack("330", "void f() { a = " + std::string(5000, '(') + "b" + std::string(5000, ')') + "; }", ""))));
}

TEST_CASE("the parser of Iris has words of its own") {
    CHECK(isRefused(check(irisPack("330", "", "float buffer = 1.0;")), "Iris reads 'buffer' as a keyword"));
    CHECK(isRefused(check(irisPack("400", "", "float sample = 1.0;")), "Iris reads 'sample' as a keyword"));
    CHECK(passes(check(irisPack("330", "", "float32_t sample = 1f; i32vec2 k;"))));
    const std::string lookup = "result = texture2D(gtexture, vec2(0.0));";
    CHECK(passes(check(irisPack("330 compatibility", "uniform sampler2D gcolor;", lookup))));
    CHECK(passes(check(irisPack("330 compatibility", "uniform sampler2D texture;", lookup))));
    CHECK(isRefused(check(irisPack("330 compatibility", "", lookup)), "undeclared identifier 'gtexture'"));
}

TEST_CASE("a stage may write a varying that Iris declares for it") {
    CHECK(passes(check(irisPack("330", "in vec4 v;", "result = v;", "", "v = vec4(1.0);")), 1));
    CHECK(isRefused(check(irisPack("330", "in vec4 v;", "", "", "v = vec4(1.0);")), "undeclared identifier 'v'"));
    CHECK(isRefused(check(irisPack("330", "in vec4 v;", "result = v;", "", "v = vec3(1.0);")), "cannot convert"));
}

TEST_CASE("the driver gets the varyings that Iris patches") {
    skipWithoutDriver();
    CHECK(passes(check(irisPack("330", "flat in int v;", "result.x = v;"), {"--driver"}), 1));
    CHECK(
        passes(check(irisPack("330", "in vec4 v;", "result = v;", "out vec3 v;", "v = vec3(1.0);"), {"--driver"}), 1));
}

TEST_CASE("on the desktop, a function hides the built-in ones of its name") {
    const std::string own = "vec3 pow(vec3 a, float b) { return a * b; }\n";
    const std::string callsOwn = "void main() { gl_FragColor = pow(vec3(1.0), 2.0).xyzz; }\n";
    const std::string callsBuiltin = "void main() { gl_FragColor = vec4(pow(1.0, 2.0)); }\n";
    for (const std::string_view language : {"GLSL110", "GLSL150"}) {
        CHECK(passes(askJme(material(language, own + callsOwn))));
        CHECK(isRefused(askJme(material(language, own + callsBuiltin)),
                        "m.frag:2:35: error: 'pow': no function of yours"));
        CHECK(passes(askJme(material(language, callsBuiltin + own))));
    }
}

TEST_CASE("a word is free until the version that reserves it") {
    const std::string code =
        "void main() { float filter = 1.0, k = filter; vec4 active = vec4(k); gl_FragColor = active; }\n";
    CHECK(passes(askJme(material("GLSL120 GLSL100", code))));
    CHECK(isRefused(askJme(material("GLSL130", code)), "'filter'"));
    CHECK(passes(askJme(material("GLSL150", "float shared;\n" + white))));
}

TEST_CASE("only a varying is interpolated") {
    CHECK(isRefused(askJme(material("GLSL150", "flat vec3 n;\n" + white)), "only an input or an output can be 'flat'"));
}

TEST_CASE("the lane of a subgroup broadcast need not be constant") {
    const std::string declarations = "#extension GL_KHR_shader_subgroup_ballot : require\nuniform uint lane;";
    CHECK(passes(check(irisPack("460", declarations, "result = subgroupBroadcast(result, lane);"))));
    const Outcome wrong = check(irisPack("460", declarations, "result = subgroupBroadcast(result);"));
    CHECK(isRefused(wrong, "no matching"));
    CHECK(!says(wrong, "the engine compiles it as"));
}

TEST_CASE("the stages of GLSL ES have one version") {
    Files files = material("GLSL300", "void main() {}\n", modernVertex);
    std::string& definition = files["M.j3md"];
    definition.replace(definition.rfind("GLSL300"), 7, "GLSL310");
    CHECK(isRefused(askJme(files), "the fragment stage is GLSL ES 3.10, but the vertex stage is GLSL ES 3.00"));
}

TEST_CASE("naming a target asks whether it bakes as well") {
    const Files wide = irisPack("330", "in vec4 v[20];", "result = v[19];", "out vec4 v[20];", "v[19] = vec4(1.0);");
    CHECK(passes(check(wide)));
    CHECK(says(check(wide, {"-t", "spirv"}), "[portability]"));
}

TEST_CASE("luma.gl 8 is judged as WebGL") {
    const auto program = [](std::string_view body) {
        return Files{
            {"a.assembly.json",
             fmt::format(
                 R"({{"vs": "void main() {{ gl_Position = vec4(0.0); }}", "fs": "uniform float k; void main() {{ {} }}"}})",
                 body)}};
    };
    const Words luma{"--compat", "luma8"};
    CHECK(passes(check(program("gl_FragColor = vec4(k * 2.0);"), luma)));
    CHECK(passes(check(program("gl_FragColor = vec4(k * 2);"))));
    CHECK(isRefused(check(program("gl_FragColor = vec4(k * 2);"), luma), "a.assembly.json:1:"));
    CHECK(isRefused(check(program("while (k > 0.0) discard;"), luma), "while"));
}

TEST_CASE("the driver is a second judge, and its messages come back at the author's line") {
    skipWithoutDriver();
    CHECK(passes(askJme(material("GLSL110", lenientCode), {"--driver"})));
    CHECK(passes(askJme(material("GLSL100", white), {"--driver", "--platform", "android"})));
    CHECK(passes(check(irisPack("330", "const mat2 a = inverse(mat2(2.0));", "result.x = a[0][0];"), {"--driver"})));

    // glslang knows this extension, and no desktop driver has it.
    const Files exotic = irisPack("450", "#extension GL_GOOGLE_cpp_style_line_directive : require", "");
    CHECK(passes(check(exotic)));
    CHECK(isRefused(check(exotic, {"--driver"}), "final.fsh:2:12: error: the driver refuses this"));
}

TEST_CASE("the driver needs an engine to speak for") {
    const Outcome outcome = check(material("GLSL100", white), {"--driver"});
    CHECK(outcome.status == 2);
    CHECK(says(outcome, "--compat jme"));
}

} // namespace
} // namespace shaderbake
