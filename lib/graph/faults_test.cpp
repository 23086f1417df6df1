#include "harness/harness.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

/// The fragment nodes start on line 3 of M.j3md.
Files packWith(const std::string& nodes, std::string code = "void main() { o = a; }",
               const std::string& vertexNodes = "") {
    Files files{
        {"M.j3md", nodeMaterial("Color Color; Float Gloss; Boolean P; Boolean Q; Texture2D Map", nodes, vertexNodes)}};
    define(files, "D", "Fragment", "vec4 a; sampler2D map", "vec4 o", std::move(code));
    define(files, "V", "Vertex", "vec4 a vec4(1.0)", "vec4 o", "void main() { o = a; }");
    return files;
}

std::string last(std::string_view inputs, std::string_view condition = "") {
    return node("A", "D", inputs, "Global.color = o", condition);
}

Outcome checkTersely(const Files& files) {
    return check(files, {"--message-format", "gcc"});
}

} // namespace

TEST_CASE("each wiring fault is one error at its line") {
    const auto [nodes, expected] = GENERATE(table<std::string, std::string>({
        {last("a = MatParam.Gloss"), "'a' is vec4, but 'MatParam.Gloss' is float [type-mismatch]"},
        {last("a = MatParam.Colour"), "did you mean 'Color'?"},
        {last("a = Vret.vertColor"), "did you mean 'Vert'?"},
        {last("a = Vert.modelPosition"), "has no output 'modelPosition'"},
        {last("b = MatParam.Color"), "node 'A' (D) has no input 'b'"},
        {last("a = WorldParam.ViewPort"), "is not listed in this technique"},
        {last("a = Attr.inColor"), "cannot read an attribute"},
        {last("a.xy = Vert.texCoord1.zw"), "'texCoord1' is only a vec2 [bad-swizzle]"},
        {last("a.xx = Vert.texCoord1"), "writes a component twice"},
        {last("a.xg = Vert.texCoord1"), "[bad-swizzle]"},
        {last("map = Vert.vertColor"), "only a MatParam can feed"},
        {last("a = 0.5"), "write a literal as %%0.5%%"},
        {last("a = %%vec3(1.0)%%"), "cannot convert from 'vec3' to 'vec4'"},
        {last("a = MatParam.Color", "P &&"), "[bad-condition]"},
        {last("a = MatParam.Color", "Gloss == 2"), "cannot compare 'Gloss'"},
        {last("a = MatParam.Color : Mpa"), "did you mean 'Map'?"},
        {last("a = A.o"), "cycle: A reads A"},
        {node("A", "Dee", ""), "there is no definition 'Dee' in N.j3sn"},
        {node("A", "D : N.j3ns", ""), "did you mean 'N.j3sn'?"},
        {node("My node", "D", ""), "cannot be a node's name"},
        {node("A", "D", "a = MatParam.Color", "Other.x = o"), "only to a Global"},
    }));
    const Outcome result = checkTersely(packWith(nodes));
    CHECK(result.status == 1);
    CHECK_THAT(result.messages, Catch::StartsWith("M.j3md:3:") && Contains(expected));
    CHECK(result.errors == 1);
    CHECK(result.warnings == 0);
}

TEST_CASE("all faults come in one run, and a cycle is listed whole") {
    const Outcome result =
        checkTersely(packWith(node("B", "D", "a = C.o") + node("C", "D", "a = E.o") + node("E", "D", "a = B.o") +
                              last("a = MatParam.Gloss") + node("A", "D", "")));
    CHECK_THAT(result.messages,
               Contains("B reads C reads E reads B") && Contains("type mismatch") && Contains("two nodes named 'A'"));
}

TEST_CASE("the vertex stage needs one Global, and cannot read the fragment stage") {
    CHECK_THAT(checkTersely(packWith(last(""), "", node("W", "V", "a = A.o"))).messages,
               Contains("cannot read fragment node 'A'"));
    CHECK_THAT(checkTersely(packWith("", "", node("W", "V", "", "Global.other = o"))).messages,
               Contains("has one Global, 'position'"));
    Files files = packWith("");
    files["M.j3md"] = "MaterialDef M { Technique { FragmentShaderNodes { } } }";
    CHECK_THAT(checkTersely(files).messages, Contains("[no-position]"));
}

TEST_CASE("a GLSL fault is laid at the author's token, in the author's words") {
    const auto [code, expected] = GENERATE(table<std::string, std::string>({
        {"void main() {\n  vec4 shade = a;\n  o = shdae;\n  o += shdae;\n}",
         "D.glsl:3:7: error: undeclared identifier 'shdae' [glsl]"},
        {"void main() {\n  vec4 shade = a;\n  o = shdae;\n}", "did you mean 'shade'?"},
        {"void main() {\n  o = a\n}", "D.glsl:2:7: error: syntax error after 'a'"},
        {"void main() {\n  o = a;\n  o = = a;\n}", "D.glsl:3:7: error: syntax error at '='"},
        {"float f(float x) { return x; }\nvoid main() {\n  o = vec4(f(a));\n}",
         "D.glsl:3:12: error: 'f': no matching overloaded function"},
        {"void main() {\n  vec4 o = a;\n}", "D.glsl:2:8: error: 'o': redefinition"},
        {"void main() {\n  o = a; if (true) {\n}", "D.glsl:1:6: error: the code of 'D' has no complete main"},
        {"void main() {\n#ifdef P\n  o = a;\n}", "D.glsl:2:1: error: #ifdef has no #endif"},
        {"void main() {\n  o = a; @\n}", "D.glsl:2:10: error"},
        {"void main() {\n  o = texture2D(map, a.xy);\n}", "sampler 'A.map' is read, but no mapping feeds it"},
    }));
    const Outcome result = checkTersely(packWith(last("a = MatParam.Color"), code));
    CHECK(result.status == 1);
    INFO(result.messages);
    CHECK_THAT(result.messages, Contains(expected) && !Contains("A_"));
    CHECK(result.errors == 1);
    CHECK(result.warnings == 0);
}

TEST_CASE("a fault that many permutations share is reported once, with the smallest setting") {
    const Outcome result = checkTersely(
        packWith(last("a = MatParam.Color : Q || !Q", "P && (Q || Map || !Q)"), "void main() { o = lost; }"));
    CHECK_THAT(result.messages, Contains("with: P (in M.j3md:Default)") && Contains("--permutations default -D P\n"));
    CHECK(result.errors == 1);
    CHECK(result.warnings == 0);
}

TEST_CASE("a switched-off producer is found on the conditions alone") {
    std::string parameters, all = "P";
    for (int i = 0; i < 60; ++i) {
        parameters += "Boolean S" + std::to_string(i) + ";";
        all += " && S" + std::to_string(i);
    }
    Files files = packWith(node("Source", "D", "a = MatParam.Color", "", "!(" + all + ")") + last("a = Source.o"));
    files["M.j3md"] = replaced(files["M.j3md"], "Boolean P;", parameters + "Boolean P;");
    const Outcome result = build(files);
    CHECK(result.status == 1);
    CHECK_THAT(result.messages,
               Contains("'A.a' has no value when node 'Source' is off [producer-off]") && Contains("S58, S59, P"));
    CHECK(build(files, {"-U", "S7"}).status == 0);
}

TEST_CASE("what the engine compiles is only a warning") {
    const auto [files, code] = GENERATE(table<Files, std::string>({
        {packWith(last("")), "unfed-input"},
        {packWith(last("a = MatParam.Color : P")), "unfed-input"},
        {packWith(last("a = W.o"), "void main() { o = a; }", node("W", "V", "", "", "P")), "unfed-input"},
        {packWith(last("a = MatParam.Color; a.x = MatParam.Gloss")), "left-swizzle"},
        {packWith(node("A", "D", "a = MatParam.Color", "Global.color.rgb = o.rgb")), "left-swizzle"},
        {packWith(last("a = MatParam.Color"), "void main() {\n#ifdef a\no = a;\n#endif\n}"), "ifdef-input"},
    }));
    const Outcome result = checkTersely(files);
    CHECK(result.status == 0);
    CHECK_THAT(result.messages, Contains("[" + code + "]"));
    CHECK(check(files, {"-Werror"}).status == 1);
    CHECK(check(files, {"-Werror", "-Wno-" + code}).status == 0);
}

TEST_CASE("an input that is read only where it is fed gives no warning") {
    CHECK(checkTersely(packWith(node("S", "D", "a = MatParam.Color", "", "P") + last("a = S.o"),
                                "void main() { o = vec4(0.0);\n#if defined(P)\no = a;\n#endif\n}"))
              .messages.empty());
}

TEST_CASE("a condition works when Defines binds its parameter elsewhere, with a warning") {
    Files files = packWith(last("a = %%vec4(2.0)%%", "P"));
    files["M.j3md"] = replaced(files["M.j3md"], "Technique {", "Technique { Defines { HAS_P : P }");
    CHECK(drawPixel(files, {"-DP"}) == "2 2 2 2");
    CHECK_THAT(checkTersely(files).messages, Contains("[rebound-condition]"));
}

TEST_CASE("--compat jme reports what only the engine refuses") {
    const auto [files, expected] = GENERATE(table<Files, std::string>({
        {packWith(last("a = B.o") + node("B", "D", "a = MatParam.Color")), "does not sort nodes"},
        {packWith(node("B", "D", "a = MatParam.Color") + last("a = B.o"), "void main() { vec4 t = a; o = t; }"),
         "'B' and 'A' both declare 't'"},
        {packWith(last("a = MatParam.Color"), "void main(void) { o = a; }"), "no 'void' in its parentheses"},
        {packWith(last("a = MatParam.Color"), "vec4 f() { return a; }\nvoid main() { o = f(); }"),
         "outside main see 'a'"},
        {packWith(last("a = MatParam.Color"), "void main() { o = vec4(a.a); }"), "renames '.a'"},
        {packWith(replaced(last("a = MatParam.Color"), "InputMappings", "InputMapping")), "takes only 'InputMappings'"},
    }));
    CHECK(check(files).status == 0);
    const Outcome result = check(files, {"--compat", "jme"});
    CHECK(result.status == 1);
    CHECK_THAT(result.messages, Contains(expected));
}

TEST_CASE("--compat jme passes what the engine takes") {
    Files files = packWith(last("a = MatParam.Color", "P"));
    CHECK_THAT(check(files, {"--compat", "jme"}).messages, Contains("loads a shader only from a file that ends in"));
    files["N.j3sn"] = replaced(replaced(files["N.j3sn"], "D.glsl", "D.frag"), "V.glsl", "V.vert");
    files["D.frag"] = files["D.glsl"];
    files["V.vert"] = files["V.glsl"];
    CHECK(check(files, {"--compat", "jme"}).status == 0);
}

TEST_CASE("an output that is read and never set is a warning") {
    CHECK_THAT(checkTersely(packWith(last("a = MatParam.Color"), "void main() { vec4 out0 = a; }")).messages,
               Contains("warning: output 'o' is read, but the code of 'D' never sets it"));
}
