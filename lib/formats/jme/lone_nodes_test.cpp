// Definitions that no material uses, and inputs that need no mapping.
#include "harness/harness.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

TEST_CASE("a definition that no checked program uses is compiled alone") {
    const std::string code = GENERATE(as<std::string>{}, "void main() {\no = lost; }", "void main() {\no = a.xy; }",
                                      "void main() { o = a;\n#ifdef map\no = texture2D(map); \n#endif\n}",
                                      "void main() { o = a;\n#ifndef map\no = 1.0; \n#endif\n}");
    Files files;
    define(files, "Bad", "Fragment", "vec4 a; sampler2D map", "vec4 o", code);
    define(files, "Good", "Vertex", "mat4 bones[Count]; float k 0.5; bool on", "vec4 o",
           "void main() { o = on ? bones[0][0] * k * g_Time : vec4(inPosition, 1.0); }");
    const Outcome result = check(files);
    CAPTURE(code, result.messages);
    CHECK(result.errors == 1);
    CHECK_THAT(result.messages, Contains("Bad.glsl:") && Contains("compiled alone") && !Contains("reproduce"));
    CHECK_THAT(result.summary, Contains("2 node definitions that no material uses"));
    CHECK(check(files, {"--only", "N.j3sn:Good"}).messages.empty());

    // A node that is pruned is not compiled with its material.
    files["M.j3md"] = nodeMaterial("Color C", node("Unread", "Bad", "a = MatParam.C"));
    CHECK(check(files).errors == 1);
    CHECK(build(files).status == 0);
}

TEST_CASE("a definition that needs a material or another node gets a note, not an error") {
    const std::string body = GENERATE(as<std::string>{}, "o = m_Tint;", "o = vec4(STEPS);", "o = helper();",
                                      "o = Other_o;", "o = guarded();", "\n#ifndef MODE\n#error Set MODE\n#endif\n");
    Files files{{"lib.glsllib", "#ifdef BONES\nvec4 guarded() { return vec4(1.0); }\n#endif\n"}};
    define(files, "Lender", "Fragment", "", "vec4 o",
           "vec4 helper() { return vec4(1.0); }\nvoid main() { o = helper(); }");
    define(files, "Needy", "Fragment", "", "vec4 o", "#import \"lib.glsllib\"\nvoid main() { " + body + " }");
    const Outcome result = check(files);
    CHECK(result.status == 0);
    CHECK_THAT(result.messages, Contains("'Needy' is not checked"));
}

TEST_CASE("a generic definition, or one for any stage, needs to compile in only one way") {
    Files files;
    define(files, "Cross", "Any", "genType a", "genType o", "void main() { o = cross(a, a) * float(gl_VertexID); }");
    CHECK(check(files).messages.empty());
}

TEST_CASE("every definition of the built-in library compiles alone") {
    const Outcome result = check(Files{}, {sourcePath("shadernodes").string()});
    CHECK(result.messages.empty());
    CHECK_THAT(result.summary, Contains("node definitions that no material uses"));
}

TEST_CASE("an input is unfed only if its value on entry can be read") {
    const auto [body, isUnfed] = GENERATE(table<std::string, bool>({
        {"k = vec2(0.5); o = k.xyxy;", false},
        {"k.x = 0.5; k.y = k.x; o = k.xyxy;", false},
        {"k.x = 0.5; o = k.xxxx;", false},
        {"if (o.x > 0.0) k = vec2(1.0); else { k = vec2(0.0); } o = k.xyxy;", false},
        {"if (o.x > 0.0) discard; else k = vec2(0.0); o = k.xyxy;", false},
        {"for (int i = 0; i < 2; ++i) { k = vec2(i); o += k.xyxy; }", false},
        {"\n#ifdef GL_ES\nk = vec2(1.0);\n#else\nk = vec2(0.0);\n#endif\no = k.xyxy;", false},
        {"fill(1.0, k); o = k.xyxy;", false},
        {"k = k * 0.5; o = k.xyxy;", true},
        {"k += 0.5; o = k.xyxy;", true},
        {"o = k.xyxy; k = vec2(0.5);", true},
        {"k.x = 0.5; o = k.xyxy;", true},
        {"if (o.x > 0.0) k = vec2(1.0); o = k.xyxy;", true},
        {"for (int i = 0; i < int(o.x); ++i) k = vec2(i); o = k.xyxy;", true},
        {"\n#ifdef GL_ES\nk = vec2(1.0);\n#endif\no = k.xyxy;", true},
        {"vec2 v; fill(k.x, v); o = v.xyxy;", true},
    }));
    Files files{{"M.j3md", nodeMaterial("Color C", node("A", "Scratch", "o = MatParam.C", "Global.color = o"))}};
    define(files, "Scratch", "Fragment", "vec2 k; vec4 o", "vec4 o",
           "void fill(float x, out vec2 v) { v = vec2(x); }\nvoid main() { " + body + " }");
    const Outcome result = check(files);
    CAPTURE(body, result.messages);
    CHECK(result.status == 0);
    CHECK((result.messages.find("unfed-input") != std::string::npos) == isUnfed);
}
