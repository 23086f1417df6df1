#include "harness/harness.h"
#include "testing/catch.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::assembly {
namespace {

using Catch::Contains;
using testing::build;
using testing::check;
using testing::drawPixel;
using testing::emit;
using testing::Files;
using testing::Words;

/// JSON is written with single quotes here.
std::string json(std::string text) {
    std::ranges::replace(text, '\'', '"');
    return text;
}

constexpr const char* filtered = "void main() {\n    float x = 0.0;\n    F(x);\n    gl_FragColor = vec4(x);\n}\n";
const std::string hookF = "'hookFunctions': ['fs:F(inout float x)']";

/// `options` are on line 2 of p.assembly.json.
Files program(const std::string& options, const std::string& fragment = filtered, Files more = {}) {
    more.try_emplace("p.assembly.json", fmt::format("{{'vs': {{'file': 'p.vert'}}, 'fs': {{'file': 'p.frag'}}{}\n{}}}",
                                                    options.empty() ? "" : ",", options));
    more.try_emplace("p.vert", "attribute vec3 inPosition;\nvoid main() { gl_Position = vec4(inPosition, 1.0); }\n");
    more["p.frag"] = fragment;
    for (auto& [name, text] : more)
        text = name.ends_with(".json") ? json(text) : text;
    return more;
}

std::string textOf(const testing::Outcome& result, int status = 0) {
    INFO(result.all());
    REQUIRE(result.status == status);
    return result.all();
}

std::string grey(double value) {
    return fmt::format("{0} {0} {0} {0}", value);
}

std::string sourceOf(const Files& files) {
    return textOf(emit(files, {"p.assembly.json", "-t", "source"}));
}

void checkOrder(const std::string& text, const Words& parts) {
    INFO(text);
    std::size_t at = 0;
    for (const std::string& part : parts) {
        INFO(part);
        at = text.find(part, at);
        REQUIRE(at != std::string::npos);
    }
}

TEST_CASE("Parts and modules come in luma.gl's order") {
    checkOrder(
        sourceOf(program(hookF + R"(, 'id': 'demo', 'defines': {'n': 2}, 'inject': {'fs:#decl': 'float declared;'},
            'modules': [{'name': 'a'}, {'name': 'b', 'dependencies': [{'name': 'c', 'dependencies': [{'name': 'd'}]}]},
                        {'name': 'e-1', 'fs': 'float own;', 'dependencies': [{'name': 'f'}, {'name': 'd'}]}])")),
        {"#version 100", "#define N 2", "SHADER_NAME demo_fragment", "SHADER_TYPE_FRAGMENT", "DEFAULT_GPU",
         "precision highp float;", "MODULE_D", "MODULE_C", "MODULE_F", "MODULE_A", "MODULE_B", "MODULE_E_1",
         "float own;", "float declared;", "void F(inout float x)", "void main"});
}

TEST_CASE("A long chain of shared dependencies is no loop") {
    Files modules{{"m60.module.json", "{'inject': {'fs:F': 'x = 1.0;'}}"}, {"m61.module.json", "{}"}};
    for (int i = 0; i < 60; ++i)
        modules[fmt::format("lib/m{}.module.json", i)] =
            fmt::format("{{'dependencies': ['m{}', 'm{}'], 'inject': {{'fs:F': 'x += 1.0;'}}}}", i + 1, i + 2);
    CHECK(drawPixel(program(hookF + ", 'modules': ['m0']", filtered, modules)) == grey(61));
}

TEST_CASE("Injections land by tokens and scopes") {
    const auto [options, fragment, value] = GENERATE(table<std::string, std::string, double>({
        {"'inject': {'fs:#main-start': 'x = 2.0;', 'fs:#main-end': 'gl_FragColor *= 3.0; // done'}",
         "float x; float later(); // void main() {\nvoid main(void)\n{ gl_FragColor = vec4(x + later()); }\n"
         "float later() { return 1.0; } /* } */",
         9},
        {"'inject': {'fs:#main-start': 'float x = 2.0;', 'fs:#main-end': 'gl_FragColor += x;'}",
         "#ifndef A\nvoid main() { gl_FragColor = vec4(x); }\n#else\nvoid main() { discard; }\n#endif", 4},
        {"'inject': {'float x=1.0 ;': 'x += 4.0;', '// MARK': 'x *= 2.0;'}",
         "void main() { /* float x = 1.0; */ float x = 1.0; // MARK\n gl_FragColor = vec4(x); }", 10},
        {"'hookFunctions': [{'hook': ' fs:F (inout float x)', 'header': 'x = 1.0; // a', 'footer': 'x += 1.0; // b'}],"
         "'inject': {'fs:F': 'x *= 5.0;'}",
         filtered, 6},
        {"'hookFunctions': ['fs:G(inout S s)'], 'inject': {'fs:G': 's.x = 8.0;'}",
         "struct S { float x; };\nvoid main() { S s; G(s); gl_FragColor = vec4(s.x); }", 8},
        {"'hookFunctions': ['fs:G()'], 'inject': {'fs:G': 'gl_FragColor = vec4(3.0);'}",
         "#version 300 es\nout highp vec4 c;\nvoid main() { G(); }", 3},
    }));
    INFO(options);
    CHECK(drawPixel(program(options, fragment), {"-t", "spirv,glsl", "--glsl-version", "100es"}) == grey(value));
}

TEST_CASE("Reported: the version directive was pushed down") {
    const std::string source = sourceOf(program("'modules': [{'name': 'm', 'fs': '#version 100\\nfloat f;'}]",
                                                "\n// Licence\n  #version 300 es\nout vec4 c; void main() {}"));
    CHECK(source.starts_with("#version 300 es\n"));
    CHECK(source.find("#version", 1) == std::string::npos);
}

TEST_CASE("Reported: an injected function could not call the shader's") {
    const std::string point = GENERATE("#decl", "#before-main");
    CHECK(drawPixel(program(fmt::format("'inject': {{'fs:{}': '#ifndef OFF\\nfloat twice() {{ return 2.0 * own(); }}"
                                        "\\n#else\\nfloat twice() {{ return own(); }}\\n#endif'}}",
                                        point),
                            "float own() { return 3.0; }\nvoid main() { gl_FragColor = vec4(twice()); }")) == grey(6));
}

TEST_CASE("Reported: a hook could not see an injected uniform") {
    CHECK(
        drawPixel(program(hookF +
                          ", 'inject': {'fs:F': 'x = on ? u : 0.0;', 'fs:#decl': 'uniform float u; uniform bool on;'}"),
                  {}, {.uniforms = {{"u", {5}}, {"on", {1}}}}) == grey(5));
}

TEST_CASE("Reported: a hook could not see the shader's own variables") {
    CHECK(drawPixel(program(hookF + ", 'inject': {'fs:F': 'x = one() + own * K;'},"
                                    "'modules': [{'name': 'm', 'fs': 'float one() { return 1.0; }'}]",
                            std::string("#define K 2.0\nuniform float own;\n") + filtered),
                    {}, {.uniforms = {{"own", {3}}}}) == grey(7));
}

TEST_CASE("Reported: an extension directive came after code") {
    const std::string code =
        "float f;\n#ifndef LEVEL\n#define LEVEL 2\n#endif\n#if LEVEL > 2\nfloat g;\n#elif LEVEL > 1\n"
        "#extension GL_OES_EGL_image_external : enable\n#endif\nconst int level = LEVEL;\n";
    const auto packWith = [&](const std::string& defines) {
        return program(defines + "'modules': [{'name': 'm', 'fs': {'file': 'm.glsl'}}]", "void main() {}",
                       {{"m.glsl", code}});
    };
    const std::string source = sourceOf(packWith(""));
    checkOrder(source, {"#elif", "GL_OES_EGL_image_external", "#endif", "precision highp float;", "float f;"});
    CHECK(source.rfind("#extension") < source.find("precision"));

    const Words glsl{"p.assembly.json", "-t", "glsl", "--glsl-version", "100es"};
    CHECK_THAT(textOf(emit(packWith(""), glsl)), Contains("image_external") && Contains("level = 2"));
    CHECK_THAT(textOf(emit(packWith("'defines': {'LEVEL': 3},"), glsl)),
               !Contains("image_external") && Contains("level = 3"));
}

TEST_CASE("Reported: a missing order spoilt the sort") {
    CHECK(drawPixel(program(hookF + R"(, 'inject': {'fs:F': 'x = x * 10.0 + 2.0;'}, 'modules': [
        {'name': 'a', 'inject': {'fs:F': {'injection': 'x = x * 10.0 + 5.0;', 'order': 9}}},
        {'name': 'b', 'inject': {'fs:F': {'injection': 'x = x * 10.0 + 3.0;'}}},
        {'name': 'c', 'inject': {'fs:F': {'injection': 'x = x * 10.0 + 4.0;', 'order': 0.5}}},
        {'name': 'd', 'inject': {'fs:F': {'injection': 'x = 1.0;', 'order': -1}}}])")) == grey(12345));
}

TEST_CASE("Reported: old lookups in a module were not upgraded") {
    const Files files =
        program("'modules': [{'name': 'm', 'fs': {'file': 'm.glsl'}}]",
                "#version 300 es\nout vec4 c; void main() { c = look(vec3(1.0)); }",
                {{"m.glsl", "uniform samplerCube sky; uniform sampler2D map; vec4 look(vec3 v) { return\n"
                            "textureCubeLod(sky, v, 1.0) + texture2DProj(map, v) + "
                            "texture2DGradEXT (map, v.xy, v.xy, v.xy); }"}});
    checkOrder(sourceOf(files), {"textureLod(sky", "textureProj(map", "textureGrad (map"});
    textOf(check(files, {"-t", "spirv,glsl", "--glsl-version", "300es"}));
}

TEST_CASE("Reported: a minified shader got a second output") {
    const std::string type = GENERATE("vec4", "highp vec4", "vec3");
    const Files files = program(
        "", fmt::format("#version 300 es\n/*out vec4 old;*/uniform float u;out {} c;void main(){{c.r=u;}}", type));
    CHECK_THAT(sourceOf(files), !Contains("fragmentColor"));
    const std::string glsl = textOf(emit(files, {"p.assembly.json", "-t", "glsl", "--glsl-version", "300es"}));
    CHECK(glsl.find(" out ") == glsl.rfind(" out "));
}

TEST_CASE("Reported: arrays and precision qualifiers were not converted") {
    const std::string declarators = GENERATE("vec2 v[2]", "highp vec2 v[1 + 1], w ");
    const auto stages = [&](const std::string& options, const char* version, const char* in, const char* out) {
        return program(options,
                       fmt::format("{}{} {};\nvoid main() {{ gl_FragColor = v[1].xyxy; }}", version, in, declarators),
                       {{"p.vert", fmt::format("{}in vec3 inPosition; {} {};\nvoid main() {{ v[1] = vec2(4.0); "
                                               "gl_Position = vec4(inPosition, 1.0); }}",
                                               version, out, declarators)}});
    };
    const Files down = stages("'transpileToGLSL100': true", "#version 300 es\n", "in", "out");
    checkOrder(sourceOf(down), {"#version 100", "\nvarying " + declarators, "gl_FragColor"});
    const Files up = stages("", "#version 300 es\n", "varying", "varying");
    checkOrder(sourceOf(up), {"#version 300 es", "\nin " + declarators, "out vec4 fragmentColor;", "fragmentColor ="});
    CHECK(drawPixel(down) == grey(4));
    CHECK(drawPixel(up) == grey(4));
}

TEST_CASE("The last define wins, and the command line has the last word") {
    const Files files = program("'modules': [{'name': 'm', 'defines': {'GONE': 1, 'SCALE': 9, 'ZERO': 0}}],"
                                "'defines': {'GONE': false, 'scale': 2.5, 'FLAG': true, 'BASE': 'float(1 + ZERO)'}",
                                "void main() { float x = BASE * SCALE;\n#ifdef GONE\nx += 100.0;\n#endif\n#if FLAG\nif "
                                "(FLAG) x += 10.0;\n#endif\n"
                                "gl_FragColor = vec4(x); }");
    CHECK(drawPixel(files) == grey(12.5));
    CHECK(drawPixel(files, {"-D", "GONE", "-U", "FLAG", "-D", "SCALE=3", "-D", "ZERO=1"}) == grey(106));
    CHECK_THAT(textOf(build(files, {"--permutations", "all"})), Contains("1 program, 1 permutation "));
}

TEST_CASE("Defines are axes once shaderbake.json lists them") {
    const auto [project, count] = GENERATE(table<std::string, int>({
        {"'axes': {'N': [1, 2, 3]}", 3},
        {"'axes': {'N': [0.5, 2]}", 2},
        {"'axes': {'FOG': [true, false], 'N': [1, 2]}, 'exclude': ['FOG && N == 1']", 3},
        {"'axes': {'OFF': [false, true], 'MODE': [1, 2]}, 'defines': {'FOG': true}", 4},
        {"'programs': {'p.*': {'axes': {'TINT': ['vec4(1.0)', 'vec4(0.5)']}}}", 2},
    }));
    const Files files =
        program("'defines': {'N': 2, 'OFF': 0, 'TINT': 'vec4(1.0)'}",
                "void main() { gl_FragColor = TINT * float(N + OFF);\n#ifdef FOG\ngl_FragColor.r = 9.0;\n"
                "#endif\n#if MODE == 2\ngl_FragColor.g = 9.0;\n#endif\n}",
                {{"shaderbake.json", "{" + project + "}"}});
    CHECK_THAT(textOf(build(files)), Contains(fmt::format("{} permutations", count)) &&
                                         Contains(fmt::format("{} distinct stages", count + 1)));
}

TEST_CASE("Faults are reported where the author wrote them") {
    const auto [options, status, message] = GENERATE(table<std::string, int, std::string>({
        {"'inject': {'fs:FF': ''}", 1, "did you mean 'fs:F'?"},
        {"'inject': {'fs:#main-ned': ''}", 1, "did you mean 'fs:#main-end'?"},
        {"'inject': {'fs:FF': ''}, 'unknownHooks': 'warn'", 0, "2:12: warning: unknown hook 'fs:FF'"},
        {"'inject': {'fs:FF': ''}, 'unknownHooks': 'ignore'", 0, "1 program"},
        {"'inject': {'no such text': ''}", 1, "neither a hook nor text"},
        {"'inject': {'fs:F': '\\n\\tx = oops;'}", 1, "p.assembly.json:2:29: error: undeclared identifier 'oops'"},
        {"'inject': {'fs:F': 3}", 1, "must be a string"},
        {"'modules': ['ring']", 1, "dependency cycle: link -> ring -> link"},
        {"'modules': ['broken']", 1, "broken.glsl:2:12: error: undeclared identifier 'nothing'"},
        {"'modules': ['brokn']", 1, "did you mean 'broken'?"},
        {"'modules': ['../outside']", 1, "outside the asset roots"},
        {"'modules': [{'name': 'a', 'fs': 'int i;'}, {'name': 'a', 'fs': 'int j;'}]", 1, "two modules are named 'a'"},
        {"'modules': [{'name': 'a', 'fs': 'void f() {'}]", 1, "2:43: error: module 'a' never closes"},
        {"'modules': [{'fs': ''}]", 1, "needs 'name'"},
        {"'modules': [{'name': 'a', 'deprecations': [{'type': 'function', 'old': 'F', 'new': 'G', 'deprecated': "
         "true}]}]",
         0, "p.frag:3:5: warning: 'F' is deprecated in module 'a'"},
        {"'modules': [{'name': 'a', 'deprecations': [{'type': 'float', 'old': 'x', 'new': 'y'}]}]", 0,
         "p.frag:2:11: warning: 'x' has been removed"},
        {"'defines': {'A': 'one\\ntwo'}", 1, "one line of text"},
        {"'prologue': false, 'defines': {'F': 1}", 0, "defines are part of the prologue"},
        {"'transpileToGLSL100': true, 'inject': {'fs:F': 'x = trunc(x);'}", 1, "cannot express the function 'trunc'"},
    }));
    const Files modules{{"ring.module.json", "{'name': 'ring', 'dependencies': ['link']}"},
                        {"lib/link.module.json", "{'dependencies': ['ring']}"},
                        {"lib/broken.module.json", "{'fs': {'file': 'broken.glsl'}}"},
                        {"lib/broken.glsl", "float f() {\n    return nothing;\n}"}};
    CHECK_THAT(textOf(check(program(options + ", " + hookF, filtered, modules), {"p.assembly.json"}), status),
               Contains(message));
}

TEST_CASE("A hook needs its stage and its parameters") {
    const std::string signature = GENERATE("F(inout float x)", "fs:F", "gs:F()", "fs:F(float x) {");
    CHECK_THAT(textOf(check(program("'hookFunctions': ['" + signature + "']")), 1), Contains("bad-hook"));
}

TEST_CASE("A module is found in a folder next to the program's") {
    Files files{{"modules/two.module.json", json("{'name': 'double', 'inject': {'fs:F': 'x = 2.0;'}}")}};
    for (const auto& [name, text] : program(hookF + ", 'modules': ['two']"))
        files["programs/" + name] = text;
    CHECK(drawPixel(files, {GENERATE(".", "programs/p.assembly.json")}) == grey(2));
}

Files material(bool ofNodes, const std::string& project) {
    Files files = testing::classicPack("Boolean Glow", "GLOW : Glow",
                                       "uniform float g_Time;\nvoid main() { float x = 1.0 + g_Time * 0.0; F(x); "
                                       "gl_FragColor = vec4(x); }");
    files["M.j3md"] = testing::replaced(files["M.j3md"], "Defines", "WorldParameters { Time }\nDefines");
    if (ofNodes) {
        files = {{"M.j3md", testing::nodeMaterial("Boolean Glow", testing::node("A", "One", "", "Global.color = c"))}};
        testing::define(files, "One", "Fragment", "", "vec4 c", "void main() { float x = 1.0; F(x); c = vec4(x); }");
    }
    files["shaderbake.json"] = json(fmt::format("{{{}, {}}}", hookF, project));
    files["picking.module.json"] = json(R"({'defines': {'ID': '7.0'},
        'dependencies': [{'name': 'base', 'vs': 'varying float id;', 'fs': 'varying float id; uniform float g_Time;'}],
        'inject': {'vs:#main-end': 'id = ID;', 'fs:#main-end': 'gl_FragColor += id + g_Time * 0.0;'}})");
    return files;
}

TEST_CASE("shaderbake.json adds modules to node and classic materials") {
    const bool ofNodes = GENERATE(false, true);
    const Files always = material(ofNodes, "'modules': ['picking'], 'inject': {'fs:F': 'x *= 3.0;'}");
    CHECK(drawPixel(always) == grey(10));
    CHECK(drawPixel(always, {"-D", "ID=1"}) == grey(4));

    const Files asAxis = material(ofNodes, "'modules': [{'module': 'picking', 'axis': 'Picking'}]");
    CHECK(drawPixel(asAxis) == grey(1));
    CHECK(drawPixel(asAxis, {"-D", "Picking"}) == grey(8));
    const Files elsewhere = material(ofNodes, "'modules': [{'module': 'picking', 'programs': ['Other*']}]");
    const Words glsl{"M.j3md", "-t", "glsl"};
    CHECK(textOf(emit(asAxis, glsl)) == textOf(emit(elsewhere, glsl)));

    CHECK_THAT(textOf(check(material(ofNodes, "'modules': ['picking'], 'axes': {'picking': [false, true]}"))),
               Contains("2 permutations"));
    CHECK_THAT(textOf(check(material(ofNodes, "'modules': [{'module': 'picking', 'axis': 'Glow'}]")), 1),
               Contains("already has a parameter 'Glow'"));
    CHECK_THAT(textOf(check(material(ofNodes, "'inject': {'vs:F': ''}")), 1),
               Contains("shaderbake.json:1:") && Contains("did you mean 'fs:F'?"));
}

} // namespace
} // namespace shaderbake::assembly
