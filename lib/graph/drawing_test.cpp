// What generated code does, as seen in a drawn pixel.
#include "harness/harness.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

constexpr std::string_view colorMult = "ColorMult : Common/MatDefs/ShaderNodes/Basic/ColorMult.j3sn";
constexpr std::string_view colorAdd = "ColorAdd : Common/MatDefs/ShaderNodes/Basic/ColorAdd.j3sn";
constexpr std::string_view toColor = "Global.color = o";

/// One node A of definition D, whose output `o` is the colour.
Files oneNode(std::string_view parameters, std::string_view pins, std::string_view mappings, std::string code) {
    Files files{{"M.j3md", nodeMaterial(parameters, node("A", "D", mappings, toColor))}};
    define(files, "D", "Fragment", pins, "vec4 o", std::move(code));
    return files;
}

std::string sourceOf(const Files& files, const std::string& stage) {
    return emit(files, {"M.j3md", "-t", "source", "--stage", stage}).all();
}

render::Texture solid(double red) {
    return {render::Image::filled(1, 1, {red, 0, 0, 1})};
}

} // namespace

TEST_CASE("wires decide the order, and Globals keep the order they were written in") {
    const Files files{
        {"M.j3md", nodeMaterial("", node("Add", colorAdd, "color1 = Global.color; color2 = Late.outColor",
                                         "Global.color = outColor") +
                                        node("Times", colorMult, "color1 = Global.color; color2 = %%vec4(10.0)%%",
                                             "Global.color = outColor") +
                                        node("Late", colorMult, "color1 = %%vec4(2.0)%%"))}};
    CHECK(drawPixel(files) == "30 30 30 30");
}

TEST_CASE("the last active mapping wins, a switched-off producer is inactive, and the default remains") {
    Files files{{"M.j3md", nodeMaterial("Boolean P; Boolean Q",
                                        node("Maybe", colorMult, "color1 = %%vec4(3.0)%%", "", "P") +
                                            node("A", "D", "a = %%vec4(2.0)%% : Q; a = Maybe.outColor", toColor))}};
    define(files, "D", "Fragment", "vec4 a vec4(1.0)", "vec4 o", "void main() { o = a; }");
    CHECK(drawPixel(files) == "1 1 1 1");
    CHECK(drawPixel(files, {"-DQ"}) == "2 2 2 2");
    CHECK(drawPixel(files, {"-DQ", "-DP"}) == "3 3 3 3");
}

TEST_CASE("node code works in all the forms that people write") {
    struct Case {
        std::string what, pins, mappings, code, pixel;
    };
    const Case c = GENERATE(values<Case>({
        {"swizzles on both sides", "vec4 a", "a.wx = MatParam.C.gr; a.z = MatParam.F", "void main() { o = a; }",
         "1 0 5 2"},
        {"a swizzle over a default", "vec4 a vec4(9.0)", "a.y = MatParam.F", "void main() { o = a; }", "9 5 9 9"},
        {"members named like pins", "vec4 a; float x", "a = MatParam.C; x = MatParam.F",
         "struct S { float x; }; float one();\nvoid main(void){S s; s.x = x; o = vec4(a.x, s.x, one(), 0.0);}\nfloat "
         "one() { return 1.0; }",
         "1 5 1 0"},
        {"a helper that reads a pin", "float f", "f = MatParam.F",
         "float twice() { return 2.0 * f; } float own(float f) { return f; }\nvoid main() { o = vec4(twice(), "
         "own(1.0), f, 0.0); }",
         "10 1 5 0"},
        {"a macro over a pin and a local", "float f", "f = MatParam.F",
         "#define SUM (f + t)\nfloat g(float t) { return SUM; }\nvoid main() { float t = 1.0; o = vec4(SUM, g(2.0), "
         "0.0, 0.0); }",
         "6 7 0 0"},
        {"pins named like built-ins", "float length; vec2 input", "length = MatParam.F; input = MatParam.C.zw",
         "void main() { o = vec4(length(input), length, 0.0, 0.0); }", "5 5 0 0"},
        {"names that later became keywords", "", "",
         "float round(float v) { return 7.0; } float f(float sample, float flat) { float buffer = sample; return "
         "buffer + flat; }\nvoid main() { o = vec4(round(0.1), f(1.0, 2.0), 0.0, 0.0); }",
         "7 3 0 0"},
        {"two mains under #if", "float f", "f = MatParam.F",
         "#ifdef NOPE\nvoid main() { o = vec4(0.0); }\n#else\nvoid main() { o = vec4(f); }\n#endif", "5 5 5 5"},
        {"uniforms by their own names", "vec4 a", "a = %%m_C * m_F%%",
         "uniform float m_F;\nvoid main() { o = a + m_F; }", "10 15 20 25"},
        {"an array that is written", "float w[3]", "w = MatParam.W",
         "void main() { w[0] += 1.0; o = vec4(w[0], w[1], w[2], 0.0); }", "8 8 9 0"},
        {"a literal with a conditional", "float f", "f = %%m_F == 5.0 ? 1.0 : 2.0%%", "void main() { o = vec4(f); }",
         "1 1 1 1"},
        {"tests of inputs", "float f; float g; float h", "f = MatParam.F : F; g = MatParam.F : !F",
         "void main() { o = vec4(0.0);\n#ifndef g\no.x = 1.0;\n#endif\n#if defined(h)\no.y = h;\n#elif defined f && "
         "!defined(g)\no.y = f;\n#endif\n}",
         "1 5 0 0"},
    }));
    INFO(c.what);
    const Files files = oneNode("Color C : 1 2 3 4; Float F : 5; FloatArray W", c.pins, c.mappings, c.code);
    CHECK(drawPixel(files, {}, {.uniforms = {{"m_W", {7, 8, 9}}}}) == c.pixel);
    for (const std::string version : {"110", "100es", "330", "300es"})
        CHECK(check(files, {"-t", "glsl", "--glsl-version", version}).status == 0);
}

TEST_CASE("a definition used twice shares nothing, even an overload of a built-in") {
    Files files{{"M.j3md", nodeMaterial("", node("A", "D", "a = %%vec4(2.0)%%") + node("B", "D", "a = A.o", toColor))}};
    define(files, "D", "Fragment", "vec4 a", "vec4 o",
           "#define K 2.0\nfloat calls = 0.0;\nstruct S { vec4 v; };\nvec4 pow(vec4 v, float e) { return pow(v, "
           "vec4(e)); }\n"
           "void main() { S s = S(pow(a, K)); calls += 1.0; o = floor(s.v + 0.5) + calls; }");
    CHECK(drawPixel(files) == "26 26 26 26");
}

TEST_CASE("a name that only an earlier node declares still resolves, to whichever of them runs") {
    Files files{{"M.j3md", nodeMaterial("Boolean P", node("One", "Give", "v = %%1.0%%", "", "P") +
                                                         node("Two", "Give", "v = %%2.0%%", "", "!P") +
                                                         node("B", "Take", "", toColor))}};
    define(files, "Give", "Fragment", "float v", "float unused",
           "float triple(float x) { return 3.0 * x; }\nvoid main() { float given = v; }");
    define(files, "Take", "Fragment", "", "vec4 o", "void main() { o = vec4(triple(given)); }");
    CHECK(drawPixel(files, {"-DP"}) == "3 3 3 3");
    CHECK(drawPixel(files) == "6 6 6 6");
}

TEST_CASE("libraries come once, before their users, and see the macros that a node sets for them") {
    Files files = oneNode("", "", "",
                          "#define STEP 4.0\n#import \"Outer.glsllib\" // why\n#import \"Inner.glsllib\"\nfloat own() "
                          "{ return outer(); }\nvoid main() { o = vec4(own()); }");
    files["Outer.glsllib"] = "#import \"Inner.glsllib\"\nfloat outer() { return inner() + STEP; }";
    files["Inner.glsllib"] = "float inner() { return 1.0; }";
    CHECK(drawPixel(files) == "5 5 5 5");
}

TEST_CASE("a sampler follows its mappings' conditions, with a warning") {
    const Files files = oneNode("Texture2D First; Texture2D Second", "sampler2D map",
                                "map = MatParam.First; map = MatParam.Second : Second",
                                "void main() { o = texture2D(map, vec2(0.5)); }");
    const render::DrawCall textures{.textures = {{"m_First", solid(0.25)}, {"m_Second", solid(0.75)}}};
    CHECK(drawPixel(files, {}, textures) == "0.25 0 0 1");
    CHECK(drawPixel(files, {"-DSecond"}, textures) == "0.75 0 0 1");
    CHECK_THAT(check(files).messages, Contains("[sampler-condition]"));
}

TEST_CASE("integers, bools, matrices and arrays cross to the fragment stage") {
    Files files{{"M.j3md",
                 nodeMaterial("Int I : 3; Boolean B : true; FloatArray W",
                              node("A", "Show", "i = P.i; b = P.b; m = P.m; w = P.w", toColor),
                              node("P", "Pass", "i = MatParam.I; b = MatParam.B; m = %%mat3(4.0)%%; w = MatParam.W"))}};
    const std::string pins = "int i; bool b; mat3 m; float w[2]";
    define(files, "Pass", "Vertex", pins, pins, "");
    define(files, "Show", "Fragment", pins, "vec4 o", "void main() { o = vec4(float(i), float(b), m[2][2], w[1]); }");
    CHECK(drawPixel(files, {"-t", "spirv,msl,hlsl,glsl"}, {.uniforms = {{"m_W", {5, 6}}}}) == "3 1 4 6");
}

TEST_CASE("an attribute is as wide as its widest use, and a position can be read as a point") {
    Files files{
        {"M.j3md", nodeMaterial("", node("A", "Show", "v = P.v", toColor),
                                node("P", "Pass", "near = Attr.inData; far = Attr.inData.zw; p = Attr.inPosition"))}};
    define(files, "Pass", "Vertex", "vec2 near; vec2 far; vec4 p", "vec4 v",
           "void main() { v = vec4(near.y, far, p.w); }");
    define(files, "Show", "Fragment", "vec4 v", "vec4 o", "void main() { o = v; }");
    CHECK(drawPixel(files, {}, {.mesh = {{{"inData", render::Attribute::constant({5, 6, 7, 8})}}}}) == "6 7 8 1");
}

TEST_CASE("Globals are outputs in order of first mention, even by a read") {
    const Files files{{"M.j3md", nodeMaterial("", node("A", colorAdd, "color1 = Global.zeta; color2 = Global.zeta",
                                                       "Global.alpha = outColor"))}};
    CHECK(drawPixel(files) == "1 1 1 1 | 2 2 2 2");
}

TEST_CASE("each target takes the code of its own language version") {
    Files files = oneNode("", "", "", "void main() { o = vec4(100.0); }");
    files["N.j3sn"] = replaced(files["N.j3sn"], "Shader GLSL100",
                               "Shader GLSL330 : no.frag; Shader GLSL150 : new.frag; Shader GLSL100");
    files["new.frag"] = "void main() { o = vec4(150.0); }";
    CHECK(drawPixel(files) == "150 150 150 150");
    CHECK_THAT(emit(files, {"M.j3md", "-t", "glsl", "--glsl-version", "120"}).output,
               Contains("100.0") && !Contains("150.0"));
}

TEST_CASE("an array takes its size from a parameter, which must then be set") {
    const Files files =
        oneNode("Int N; FloatArray W", "float w[N]", "w = MatParam.W", "void main() { o = vec4(w[N - 1]); }");
    CHECK(drawPixel(files, {"-DN=3"}, {.uniforms = {{"m_W", {1, 2, 4}}}}) == "4 4 4 4");
    CHECK(build(files).status == 0);
    CHECK_THAT(emit(files, {"M.j3md"}).messages, Contains("N must be set, as it is the size of 'A.w'"));
}

TEST_CASE("pruning is transitive and per pin, and takes the interface with it") {
    const Files files{
        {"M.j3md",
         nodeMaterial("Color Dead; Color Live; Boolean P",
                      node("Feeder", colorMult, "color1 = MatParam.Dead") +
                          node("Unread", colorMult, "color1 = Feeder.outColor") +
                          node("Overwritten", colorMult, "color1 = MatParam.Dead", "Global.color = outColor") +
                          node("Kept", colorMult, "color1 = MatParam.Live; color2 = Vert.vertColor : P",
                               "Global.color = outColor"))}};
    CHECK_THAT(sourceOf(files, "fragment"),
               Contains("m_Live") && !Contains("Dead") && !Contains("Feeder") && !Contains("Overwritten"));
    CHECK_THAT(sourceOf(files, "vertex"),
               Contains("#if defined(P)\nin vec4 inColor;\n#endif") && !Contains("inTexCoord"));
}

TEST_CASE("a discard keeps its node alive wherever the engine would keep it") {
    Files files{{"M.j3md", nodeMaterial("", node("Cut", "Cut", "") + node("Unread", colorMult, "color1 = Cut.o") +
                                                node("A", colorMult, "", "Global.color = outColor"))}};
    files["Cut.glsllib"] = "void cut() { discard; }";
    define(files, "Cut", "Fragment", "", "vec4 o", "#import \"Cut.glsllib\"\nvoid main() { cut(); }");
    CHECK(drawPixel(files) == "-1 -1 -1 -1");

    files["M.j3md"] = replaced(files["M.j3md"], "color1 = Cut.o", "");
    CHECK(drawPixel(files) == "1 1 1 1");
    CHECK_THAT(check(files).messages, Contains("[dropped-effect]"));
}

TEST_CASE("generated names never collide") {
    Files files{{"M.j3md", nodeMaterial("Float c : 5", node("a", "D", "b_c = %%1.0%%; c = %%2.0%%") +
                                                           node("a_b", "D", "b_c = a.o.x; c = a.o.y") +
                                                           node("m", "D", "b_c = a_b.o.y; c = %%m_c + 1.0%%") +
                                                           node("gl", "D", "b_c = m.o.x; c = m.o.y", toColor))}};
    define(files, "D", "Fragment", "float b_c; float c", "vec4 o", "void main() { o = vec4(b_c, c, 0.0, 0.0); }");
    CHECK(drawPixel(files) == "2 6 0 0");
}
