// The three kinds of file, and classic techniques.
#include "harness/harness.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

constexpr const char* white = "void main() { gl_FragColor = vec4(1.0); }";

std::string everyReplaced(const std::string& text, char from, const std::string& to) {
    std::string result;
    for (const char c : text)
        result += c == from ? to : std::string(1, c);
    return result;
}

std::string asUtf16(const std::string& ascii) {
    std::string bytes = "\xFF\xFE";
    for (const char c : ascii)
        bytes.append({c, '\0'});
    return bytes;
}

Files withTechniqueLine(Files files, const std::string& line) {
    files["M.j3md"] = replaced(files["M.j3md"], "\nDefines", "\n" + line + "\nDefines");
    return files;
}

} // namespace

TEST_CASE("files bake to the same bytes however they were saved") {
    const Files original = starterPack();
    const TemporaryFolder clean(original);
    REQUIRE(build(clean, {"-o", ".out"}).status == 0);

    using Save = std::string (*)(const std::string&);
    const Save save = GENERATE(
        as<Save>(), +[](const std::string& s) { return "\xEF\xBB\xBF" + s; },
        +[](const std::string& s) { return everyReplaced(s, '\n', "\r\n"); },
        +[](const std::string& s) { return everyReplaced(s, '\n', "\r"); },
        +[](const std::string& s) { return asUtf16(s); },
        +[](const std::string& s) { return everyReplaced(s, ' ', "\t "); },
        +[](const std::string& s) { return s[0] == '{' ? s : everyReplaced(s, ' ', "\xC2\xA0"); },
        +[](const std::string& s) { return s[0] == '{' ? s : s + "// caf\xE9"; });
    const TemporaryFolder saved;
    for (const auto& [name, text] : original)
        saved.write(name, save(text));
    CHECK(build(saved, {"-o", ".out"}).messages.empty());
    CHECK(saved.read(".out/manifest.json") == clean.read(".out/manifest.json"));
}

TEST_CASE("a fault in a .j3md is reported at its line") {
    const auto [text, expected] = GENERATE(table<std::string, std::string>({
        {"", "M.j3md:1:1: error: the file is empty"},
        {"MaterialDef M {\n}\n}", "M.j3md:3:1: error: this '}' closes nothing"},
        {"MaterialDef M {\n/* why */\n}", "M.j3md:2:1: error: there are no /* */ comments"},
        {"MaterialDef M {\nMaterialParameters { Flaot X }\n}", "did you mean 'Float'?"},
        {"MaterialDef M {\nMaterialParameters { Color X : 1 1 1 }\n}",
         "M.j3md:2:32: error: Color 'X' needs 4 numbers, not 3"},
        {"MaterialDef M {\nMaterialParameters { Int X : 1.5 }\n}", "needs a whole number"},
        {"MaterialDef M { Technique {\nRenderState { Blend Alpah }\n} }",
         "M.j3md:2:21: error: unknown Blend value 'Alpah'"},
        {"MaterialDef M { Technique {\nVertexShader GLSL151 : a.vert\n} }", "M.j3md:2:14: error: unknown language"},
        {"MaterialDef M {\n#for i=0..2 ( $0 )\n}", "M.j3md:2:1: error: #for has no #endfor"},
        {"#for i=0..2 ( $0 )\n#for j=0..4000 ( $0 )\n#for k=0..4000 ( $0 )\n#endfor\n#endfor\n#endfor", "[over-limit]"},
        {everyReplaced(std::string(100'000, 'a'), 'a', "a {"), "[over-limit]"},
        {std::string("PK\3\4\0\0\0", 7), "is not text"},
    }));
    const Outcome result = check(Files{{"M.j3md", text}});
    CHECK(result.status == 1);
    CHECK_THAT(result.messages, Contains(expected));
}

TEST_CASE("a parameter is defined by the engine's rules") {
    const Files files = classicPack(
        "Int I; Float F; Boolean B; Boolean On : true", "I : I; F : F; B : B; ON : On; BARE",
        "void main() { gl_FragColor = vec4(-5.0);\n#ifdef I\ngl_FragColor.x = float(I);\n#endif\n#ifdef "
        "F\ngl_FragColor.y = F / 2;\n#endif\n"
        "#if B\ngl_FragColor.z = 1.0;\n#endif\n#if ON && BARE && FRAGMENT_SHADER\ngl_FragColor.w = 1.0;\n#endif\n}");
    CHECK(drawPixel(files) == "-5 -5 -5 1");
    CHECK(drawPixel(files, {"-DI=0", "-DF=3", "-DB", "-DOn=false"}) == "0 1.5 1 -5");
    CHECK(drawPixel(files, {"-DB=false", "-UOn", "-DI=-2"}) == "-2 -5 -5 -5");
}

TEST_CASE("#for, #struct and #import expand as in the engine, and keep their lines") {
    Files files = classicPack(
        "\n#for i=0..2 ( $0 )\nFloat W$i : 1$i\n#endfor\n", "",
        "#import \"Lib/A.glsllib\"\n#import \"Lib/A.glsllib\"\nvoid main() { Sum s; s.total = 0.0; s.count = 0;\n"
        "#for i=0..3 ( #if $i != 2 $0 #endif )\ns.total += m_W$i; s.count++;\n#endfor\ngl_FragColor = vec4(s.total, "
        "s.count, 0.0, 0.0); }");
    files["Lib/A.glsllib"] = "#for i=0..2 ( uniform float m_W$i; )\n#endfor\n#struct Base\nfloat total; // so "
                             "far\n#endstruct\n#struct Sum extends Base\nint count;\n#endstruct";
    CHECK(drawPixel(files) == "21 2 0 0");

    files["m.frag"] = replaced(files["m.frag"], "s.count++", "lost++");
    CHECK_THAT(check(files).messages, Contains("m.frag:5:19: error: undeclared identifier 'lost'"));
    files["Lib/A.glsllib"] = "#import \"m.frag\"";
    CHECK_THAT(
        check(files).messages,
        Contains("Lib/A.glsllib:1:10: error: these imports form a cycle: m.frag imports Lib/A.glsllib imports m.frag"));
}

TEST_CASE("what the engine adds is there") {
    const Files files = withTechniqueLine(
        classicPack(
            "Int BoundDrawBuffer; Float ShadowMapSize", "BOUND_DRAW_BUFFER : BoundDrawBuffer; SIZE : ShadowMapSize",
            "void main() { gl_FragColor = vec4(NB_LIGHTS + SINGLE_PASS_LIGHTING, NB_PROBES, BOUND_DRAW_BUFFER, SIZE);\n"
            "#ifdef SRGB\ngl_FragColor.z = 9.0;\n#endif\n}"),
        "LightMode SinglePassAndImageBased");
    CHECK(drawPixel(files) == "4 0 0 1024");
    CHECK(drawPixel(files, {"-DSRGB", "-DNB_LIGHTS=6", "-DNB_PROBES=2"}) == "7 2 9 1024");
}

TEST_CASE("a GLSL100 technique has multisample samplers, as on a desktop driver") {
    const Files files =
        classicPack("", "", "#ifndef GL_ARB_texture_multisample\n#error none\n#endif\n" + std::string(white));
    CHECK(check(files).status == 0);
    CHECK(check(files, {"-t", "glsl", "--glsl-version", "110"}).status == 1);
}

TEST_CASE("all five stages bake and draw, and a target that lacks one says so") {
    Files files = withTechniqueLine(
        classicPack("", "", "in float d; out vec4 o; void main() { o = vec4(d); }",
                    "in vec3 inPosition; out float a; void main() { a = 1.0; gl_Position = vec4(inPosition, 1.0); }"),
        "TessellationControlShader GLSL400 : m.tsctrl; TessellationEvaluationShader GLSL400 : m.tseval; GeometryShader "
        "GLSL400 : m.geom");
    files["m.tsctrl"] =
        "layout(vertices = 3) out; in float a[]; out float b[];\nvoid main() { b[gl_InvocationID] = a[0] + 1.0;"
        "gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;"
        "gl_TessLevelInner[0] = 1.0; for (int i = 0; i < 3; ++i) gl_TessLevelOuter[i] = 1.0; }";
    files["m.tseval"] =
        "layout(triangles) in; in float b[]; out float c;\nvoid main() { c = b[0] * 3.0; gl_Position = vec4(0.0);"
        "for (int i = 0; i < 3; ++i) gl_Position += gl_TessCoord[i] * gl_in[i].gl_Position; }";
    files["m.geom"] = "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; in float c[]; out float d;\n"
                      "void main() { for (int i = 0; i < 3; ++i) { d = c[i] + 1.0; gl_Position = gl_in[i].gl_Position; "
                      "EmitVertex(); } }";
    CHECK(drawPixel(files, {"--clip-space", "gl"}, {.renderState = {{"FaceCull", "Off"}}}) == "7 7 7 7");
    CHECK(check(files, {"-t", "glsl", "--glsl-version", "400"}).status == 0);
    CHECK_THAT(build(files, {"-t", "msl"}).messages,
               Contains("M.j3md:2:1: error: the geometry stage cannot be baked to msl: Metal has no geometry stage"));
}

TEST_CASE("techniques that share a name are told apart, and render state is passed on") {
    Files files = classicPack("", "", white);
    const std::string shaders = "VertexShader GLSL300 GLSL150 : m.vert; FragmentShader GLSL300 GLSL150 : m.frag";
    files["M.j3md"] = "MaterialDef M { Technique { " + shaders +
                      "; RenderState { Blend Alpha; PolyOffset 1 2f } }\nTechnique { LightMode MultiPass; " + shaders +
                      " }\nTechnique Glow { " + shaders + " } }";
    const TemporaryFolder folder(files);
    CHECK(programsOf(folder) == Words{"M.j3md:Default", "M.j3md:Default.MultiPass", "M.j3md:Glow"});
    CHECK_THAT(emit(folder, {"M.j3md", "--technique", "Glow", "-t", "source"}).output,
               Catch::StartsWith("#version 150\n"));
    build(folder);
    CHECK_THAT(folder.read(".shaderbake/manifest.json"),
               Contains(R"("renderState": {"Blend": "Alpha", "PolyOffset": "1.0 2.0"})"));
}

TEST_CASE("a .j3m is checked against its definition") {
    Files files = classicPack("Texture2D Map; Float Gloss", "", white);
    files["Textures/Old Wall.png"] = "";
    const auto [line, expected, status] = GENERATE(table<std::string, std::string, int>({
        {"Map : Flip Repeat Textures/Old Wall.png", "", 0},
        {"Map : WrapRepeat_S MinTrilinear \"Textures/Old Wall.png\"", "", 0},
        {"Map : 'textures/old wall.png'", "a.j3m:3:8: warning: texture 'textures/old wall.png' differs in letter case",
         0},
        {"Map : Textures/Gone.png", "cannot find texture 'Textures/Gone.png'", 0},
        {"Map : MagBest 'Textures/Old Wall.png'", "unknown Mag filter 'Best'", 1},
        {"Glos : 1", "a.j3m:3:1: error: M.j3md has no parameter 'Glos'", 1},
        {"Gloss : shiny", "needs a number", 1},
    }));
    files["a.j3m"] = "Material My wall : M.j3md {\nMaterialParameters {\n" + line + "\n} }";
    const Outcome result = check(files);
    CHECK(result.status == status);
    CHECK_THAT(result.messages, Contains(expected));
    CHECK(result.messages.empty() == expected.empty());
}

TEST_CASE("one broken material does not stop the others") {
    Files files = classicPack("", "", "void main() { gl_FragColor = lost; }");
    files["A.j3md"] = "MaterialDef A { Nonsense }";
    CHECK_THAT(check(files).messages, Contains("A.j3md:1:17") && Contains("m.frag:1:30"));
}

TEST_CASE("what glslang would garble or misplace is named at its line") {
    const auto [code, expected] = GENERATE(table<std::string, std::string>({
        {"void main() {\ngl_FragColor = vec4(1.0 \u2013 0.5); }",
         "m.frag:2:25: error: '\u2013' (U+2013) can stand only"},
        {"void main() {\nfloat caf\u00E9; }", "m.frag:2:10: error: '\u00E9' (U+00E9)"},
        {"void main() {\nfloat f = " + std::string(300, '(') + "1.0" + std::string(300, ')') + "; }",
         "m.frag:2:210: error: brackets nest deeper than the limit of 200"},
        {"\nfloat f(float x);\nvoid main() { gl_FragColor = vec4(f(1.0)); }",
         "m.frag:2:7: error: function 'f' is called, but has no body"},
        {"\nfloat f(float x) { return f(x); }\nvoid main() { gl_FragColor = vec4(f(1.0)); }",
         "m.frag:2:7: error: function 'f' is recursive"},
    }));
    CHECK_THAT(check(classicPack("", "", code)).messages, Catch::Contains(expected));
}

TEST_CASE("a uniform that the engine will not set is a warning, even when nothing else has changed") {
    const TemporaryFolder folder(
        classicPack("Color Tint; Boolean On", "",
                    "uniform float g_Time; uniform vec2 g_Resolution;\n"
                    "uniform vec4 m_Tint, g_LightColor; uniform int m_On;\n"
                    "void main() { gl_FragColor = g_Time * m_Tint * g_LightColor * float(m_On); }"));
    const std::string unlisted = folder.read("M.j3md");
    folder.write("M.j3md", replaced(unlisted, "Defines", "WorldParameters { Time }\nDefines"));
    CHECK(build(folder).messages.empty());
    folder.write("M.j3md", replaced(unlisted, "Color Tint", "Vector3 Tint"));
    const Outcome result = build(folder);
    CHECK_THAT(result.messages, Catch::Contains("m.frag:1:15: warning: the engine never sets 'g_Time'") &&
                                    Catch::Contains("'m_Tint' is vec4 here, but the engine sets it as vec3"));
    CHECK(result.errors == 0);
    CHECK(result.warnings == 2);
}
