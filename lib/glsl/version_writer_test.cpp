// Version rewriting as users meet it. glslang has accepted whatever the glsl target prints.
#include "harness/harness.h"
#include "testing/catch.h"

#include <fmt/format.h>

namespace shaderbake::glsl {
namespace {

using Catch::Contains;
using testing::Words;

constexpr const char* es300 = "#version 300 es\n";

struct Stages {
    std::string vertex, fragment;
};

testing::Files packOf(const Stages& stages) {
    return {{"p.assembly.json", R"({"vs": {"file": "p.vert"}, "fs": {"file": "p.frag"}})"},
            {"p.vert", stages.vertex.empty() ? "void main() { gl_Position = vec4(0.0); }" : stages.vertex},
            {"p.frag", stages.fragment}};
}

testing::Outcome emitAs(const Stages& stages, const std::string& version, const std::string& stage = "fragment") {
    return testing::emit(packOf(stages),
                         {"p.assembly.json", "-t", "glsl", "--glsl-version", version, "--stage", stage});
}

std::string rewritten(const Stages& stages, const std::string& version, const std::string& stage = "fragment") {
    const testing::Outcome result = emitAs(stages, version, stage);
    INFO(version << ": " << result.messages);
    REQUIRE(result.status == 0);
    return result.output;
}

void checkHas(const std::string& text, const Words& parts) {
    for (const std::string& part : parts)
        CHECK_THAT(text, Contains(part));
}

const Stages oldStyle{
    "attribute highp vec3 p , q ; varying mediump vec2 a,b[ 2 ];uniform sampler2D map;\n"
    "void pass(in vec3 x, out vec2 y) { y = x.xy; }\n"
    "void main() { pass(q, a); b[0] = a; b[1] = texture2DLod(map, a, 1.0).xy; gl_Position = vec4(p, 1.0); }",
    "varying\nmediump\nvec2 a, b[2]; uniform sampler2D map; uniform samplerCube sky; uniform bool on;\n"
    "void main() { vec4 c = texture2D (map, a) + textureCube(sky, vec3(b[1], 1.0)) + texture2DProj(map, vec3(a, "
    "2.0));\n"
    "c += texture2DLodEXT(map, a, 1.0) + textureCubeLodEXT(sky, c.xyz, 1.0) + texture2DProjLodEXT(map, c, 1.0);\n"
    "c += texture2DGradEXT(map, a, dFdx(a), dFdy(a)); gl_FragDepthEXT = c.x; gl_FragColor = on ? c : -c; }"};

const Stages newStyle{
    es300 + std::string("layout(location = 0) in highp vec3 p ; smooth out mediump vec2 a,b[ 2 ];\n"
                        "uniform samplerCube sky; void pass(in vec3 x, out vec2 y) { y = x.xy; }\n"
                        "void main() { pass(p, a); b[0] = a; b[1] = textureLod(sky, p, 1.0).xy; "
                        "gl_Position = vec4(p, 1.0f); }"),
    es300 + std::string("in\nmediump\nvec2 a, b[2]; uniform sampler2D maps[2]; uniform samplerCube sky;out highp vec4 "
                        "color;\nstruct S { vec4 color; };\n"
                        "vec4 look(samplerCube maps, vec4 color) { return texture(maps, color.xyz); }\n"
                        "void main() { S s; s.color = texture (maps[1], a) + textureProj(maps[0], vec3(b[1], 2.0));\n"
                        "color = look(sky, s.color) + textureLod(sky, s.color.xyz, 1.0) + "
                        "textureGrad(maps[0], a, a, fwidth(a)); gl_FragDepth = color.x; }")};

TEST_CASE("Both styles are valid in every version") {
    const std::string version = GENERATE("100es", "300es", "310es", "110", "120", "130", "150", "330", "460");
    for (const Stages& stages : {oldStyle, newStyle})
        CHECK_THAT(rewritten(stages, version), Catch::StartsWith("#version " + version.substr(0, 3)));
}

TEST_CASE("Upwards, each declarator and each lookup gets its true counterpart") {
    checkHas(rewritten(oldStyle, "300es", "vertex"),
             {"in highp vec3 p;", "in highp vec3 q;", "out mediump vec2 a;", "out mediump vec2 b[2];",
              "pass(in vec3 x, out vec2 y)", "textureLod(map"});
    const std::string fragment = rewritten(oldStyle, "300es");
    checkHas(fragment, {"in mediump vec2 b[2];", "texture (map", "texture(sky", "textureProj(map", "textureLod(sky",
                        "textureProjLod(map", "textureGrad(map", "gl_FragDepth =", "uniform bool on;"});
    CHECK_THAT(fragment, !Contains("#extension"));
}

TEST_CASE("Downwards, the sampler's type chooses the lookup, and the stage its suffix") {
    checkHas(rewritten(newStyle, "100es", "vertex"),
             {"attribute highp vec3 p;", "varying mediump vec2 b[2];", "textureCubeLod(sky", "vec4(p, 1.0)"});
    checkHas(rewritten(newStyle, "100es"),
             {"texture2D (maps[1]", "texture2DProj(maps[0]", "textureCube(maps, color.xyz)", "textureCubeLodEXT(sky",
              "texture2DGradEXT(maps[0]", "gl_FragDepthEXT = gl_FragColor.x", "gl_FragColor = look(sky, s.color)",
              "#extension GL_EXT_shader_texture_lod", "#extension GL_OES_standard_derivatives",
              "#extension GL_EXT_frag_depth"});
}

TEST_CASE("Samplers that old versions have by extension, or under other names") {
    const Stages stages{"", es300 + std::string("uniform highp sampler2DShadow depth; uniform highp sampler3D fog;\n"
                                                "struct M { sampler2D map; }; uniform M m; out vec4 c; void main() {\n"
                                                "c = texture(fog, vec3(0.5)) * texture(depth, vec3(0.5)) + "
                                                "texture(m.map, vec2(0.5)); }")};
    checkHas(rewritten(stages, "100es"), {"texture3D(fog", "shadow2DEXT(depth", "texture2D(m.map"});
    checkHas(rewritten(stages, "120"), {"texture3D(fog", "shadow2D(depth, vec3(0.5)).r"});
}

TEST_CASE("An extension brings what the version lacks") {
    const std::string code = "uniform sampler2D s; void main() { gl_FragColor = textureGather(s, vec2(0.5)); }";
    CHECK_THAT(emitAs({"", code}, "330").messages, Contains("it needs --glsl-version 400"));
    checkHas(rewritten({"", "#extension GL_ARB_gpu_shader5 : enable\n" + code}, "330"), {"textureGather(s"});
}

TEST_CASE("Outputs keep their places") {
    const Stages several{"",
                         es300 + std::string("layout(location = 2) out vec4 c; layout(location = 0) out vec2 n[2];\n"
                                             "void main() { c = vec4(1.0); n[0] = c.xy; n[1] = c.zw; }")};
    checkHas(rewritten(several, "100es"),
             {"#extension GL_EXT_draw_buffers", "gl_FragData[2] = vec4(1.0)", "gl_FragData[1] = vec4(n[1], 0.0, 1.0)"});
    const Stages narrow{"", es300 + std::string("out vec3 c; void main() { c = vec3(1.0); return; }")};
    checkHas(rewritten(narrow, "100es"), {"gl_FragColor = vec4(c, 1.0)"});

    const Stages old{"attribute vec3 inPosition; void main() { gl_Position = vec4(inPosition, 1.0); }",
                     "void main() { gl_FragData[1] = vec4(2.0); gl_FragData[ 0 ] = vec4(1.0); }"};
    checkHas(rewritten(old, "300es"), {"layout(location = 0) out vec4", "layout(location = 1) out vec4"});
    checkHas(rewritten(old, "150"), {"GL_ARB_explicit_attrib_location", "layout(location = 1) out vec4"});
    checkHas(rewritten(old, "100es"), {"gl_FragData[1] = vec4(2.0)", "gl_FragData[0] = vec4(1.0)"});
    CHECK(testing::drawPixel(packOf(old)) == "1 1 1 1 | 2 2 2 2");
}

TEST_CASE("In GLSL ES 3, an output with a variable subscript is copied out when main ends") {
    const auto fragment = [](const std::string& code) {
        return Stages{"", es300 + ("uniform int n; const int k = 1;" + code)};
    };
    const Stages vector = fragment("out mediump vec4 c; void main() { c = vec4(0.0); c[n] = 1.0; }");
    checkHas(rewritten(vector, "300es"),
             {"out mediump vec4 c;", "mediump vec4 cCopy;", "cCopy[n] = 1.0", "c = cCopy;"});
    CHECK_THAT(rewritten(vector, "330"), !Contains("cCopy"));
    checkHas(rewritten(fragment("out vec4 c[2]; void main() { for (int i = 0; i < 2; ++i) c[i] = vec4(i); }"), "310es"),
             {"cCopy[i] = vec4(i)", "c[0] = cCopy[0];", "c[1] = cCopy[1];"});
    CHECK_THAT(rewritten(fragment("out vec4 c; void main() { c[k + 1] = 1.0; { vec4 c; c[n] = 1.0; } }"), "300es"),
               !Contains("cCopy"));
}

TEST_CASE("Structs that nest deeper than WebGL allows are a warning") {
    const auto messages = [](const std::string& outermost, const std::string& version) {
        const Stages stages{"", "struct A { vec4 v; }; struct B { A a; }; struct C { B b[2]; }; struct D { C c; };\n" +
                                    outermost + " void main() { gl_FragColor = d.c.b[1].a.v; }"};
        return emitAs(stages, version).messages;
    };
    const auto warns = Contains("p.frag:2:12: warning: WebGL does not allow structs to nest more than 4 deep");
    CHECK_THAT(messages("struct E { D d; }; uniform D d;", "100es"), warns);
    CHECK_THAT(messages("struct E { D d; }; uniform D d;", "300es"), warns);
    CHECK_THAT(messages("uniform E {D d; };", "300es"), warns);
    CHECK(messages("uniform D d;", "300es").empty());
    CHECK(messages("struct E { D d; }; uniform D d;", "330").empty());
}

TEST_CASE("Invariance is declared where each version wants it") {
    const Stages stages{"invariant varying vec4 v; invariant gl_Position; void main() { gl_Position = v = vec4(1.0); }",
                        "invariant varying vec4 v; void main() { gl_FragColor = v; }"};
    checkHas(rewritten(stages, "100es"), {"invariant varying vec4 v;"});
    checkHas(rewritten(stages, "300es", "vertex"), {"invariant out vec4 v;", "invariant gl_Position;"});
    CHECK_THAT(rewritten(stages, "300es"), !Contains("invariant"));
    CHECK_THAT(emitAs(stages, "110").messages, Contains("GLSL 110 cannot express 'invariant'"));
    CHECK(testing::check(packOf(stages)).status == 0);
}

TEST_CASE("Names that later versions took stay the author's") {
    const Stages stages{"attribute vec3 inPosition; void main() { gl_Position = vec4(inPosition, 1.0); }",
                        "uniform sampler2D texture; float round(float x) { return x + 7.0; }\n"
                        "vec4 get(sampler2D sampler) { return texture2D(sampler, vec2(0.5)); }\n"
                        "void main() { float sample = round(0.25); gl_FragColor = get(texture) * 0.0 + sample; }"};
    for (const char* version : {"100es", "300es", "460"})
        CHECK_THAT(rewritten(stages, version), Contains("x + 7.0"));
    CHECK(testing::drawPixel(packOf(stages)) == "7.25 7.25 7.25 7.25");
}

TEST_CASE("What a version cannot express is an error at the author's line") {
    const auto [version, declaration, expression, message] =
        GENERATE(table<const char*, const char*, const char*, const char*>({
            {"100es", "uniform sampler2D s;", "texelFetch(s, ivec2(0), 0)", "3:24: error: GLSL 100es cannot express"},
            {"100es", "uniform int n;", "n % 2", "3:26: error: GLSL 100es cannot express the operator '%'"},
            {"120", "uniform uint n;", "n", "2:9: error: GLSL 120 cannot express the type 'uint'"},
            {"130", "uniform mat2 m;", "inverse(m)", "3:24: error: GLSL 130 cannot express the function 'inverse'"},
            {"100es", "uniform B { vec4 v; };", "v", "2:9: error: GLSL 100es cannot express a uniform block"},
            {"100es", "flat in float f;", "f", "2:1: error: GLSL 100es cannot express flat interpolation"},
            {"110", "flat in int i;", "i", "2:13: error: GLSL 110 cannot express a varying of type int"},
            {"100es", "layout(location = 1) out ivec4 o;", "1", "2:26: error: GLSL 100es cannot express an output"},
            {"100es", "uniform highp sampler2DShadow s;", "textureLod(s, vec3(0), 0.)", "has no textureLod for a"},
        }));
    const Stages stages{es300 + std::string("flat out float f; flat out int i; void main() { f = 1.0; i = 1; }"),
                        fmt::format("{}{} layout(location = 0) out vec4 c;\nvoid main() {{ c = vec4({}); }}", es300,
                                    declaration, expression)};
    const testing::Outcome result = emitAs(stages, version);
    CHECK(result.status == 1);
    CHECK_THAT(result.messages, Contains(message) && Contains("p.frag:") && Contains("not-in-version"));
    CHECK(emitAs(stages, "330").status == 0);
}

} // namespace
} // namespace shaderbake::glsl
