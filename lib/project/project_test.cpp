// Finding packs and their roots, and shaderbake.json.
#include "harness/harness.h"
#include "project/small_pack_test.h"
#include "testing/catch.h"
#include "testing/zip.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

TEST_CASE("in a Gradle project the asset roots are found, share a class path, and build output is skipped") {
    Files files = under("core/src/main/resources/", smallPack());
    files.merge(under("core/build/resources/main/", {{"Stale.j3md", "broken"}}));
    files["settings.gradle"] = files["core/build.gradle"] = "";
    files["game/test-data/Materials/a.j3m"] = "Material a : M.j3md { MaterialParameters { A : true } }";
    const Outcome result = build(files, {"--permutations", "used"});
    CHECK(result.messages.empty());
    CHECK_THAT(result.summary, Contains("1 program, 1 permutation "));
}

TEST_CASE("a single file's root is the nearest ancestor where its references resolve, within bounds") {
    Files files = under("assets/", smallPack());
    files["assets/MatDefs/M.j3md"] = files["assets/M.j3md"];
    const TemporaryFolder folder(files), elsewhere;
    CHECK(programsOf(folder, {"assets/MatDefs/M.j3md"}) == Words{"MatDefs/M.j3md:Default"});
    CHECK_THAT(check(elsewhere, {folder / "assets/MatDefs/M.j3md"}).messages, Contains("cannot find 'm.vert'"));
    folder.write("assets/shaderbake.json", "{}");
    CHECK(check(elsewhere, {folder / "assets/MatDefs/M.j3md"}).status == 0);
}

TEST_CASE("zips are inputs, and jars are asset roots") {
    const Files files{{"mod.zip", zipOf(under("My Mod/", smallPack()))},
                      {"engine.jar", zipOf(under("", smallPack()))},
                      {"game/a.j3m", "Material a : M.j3md { MaterialParameters { Steps : 4 } }"}};
    CHECK_THAT(check(files, {"mod.zip"}).summary, Contains("Checked 1 program, 8 permutations"));
    CHECK(check(files, {"game"}).status == 1);
    CHECK_THAT(build(files, {"game", "-I", "engine.jar"}).summary, Contains("1 program, 1 permutation "));
    CHECK_THAT(emit(files, {"game/a.j3m", "-I", "engine.jar", "-t", "glsl"}).output, Contains("vec4(4)"));
}

TEST_CASE("the pack's own files come before the built-in library") {
    Files files{{"M.j3md", nodeMaterial("", node("A", "ColorMult : Common/MatDefs/ShaderNodes/Basic/ColorMult.j3sn", "",
                                                 "Global.color = outColor"))}};
    files["Common/MatDefs/ShaderNodes/Basic/ColorMult.frag"] = "void main() { outColor = vec4(3.0); }";
    CHECK(drawPixel(files) == "3 3 3 3");
}

TEST_CASE("two packs with one asset path are named apart") {
    Files files = under("a/", smallPack());
    files.merge(under("b/", smallPack()));
    CHECK(programsOf(files) == Words{"a/M.j3md:Default", "b/M.j3md:Default"});
}

TEST_CASE("a broken file that --only or --skip leaves out does not fail the run") {
    Files files = smallPack();
    files["Broken.j3md"] = "MaterialDef B { Nonsense }";
    CHECK(check(files).status == 1);
    CHECK(check(files, {"--only", "M.j3md:Default"}).status == 0);
    CHECK(check(files, {"--skip", "Broken*"}).status == 0);
}

TEST_CASE("shaderbake.json gives values, pins and rules") {
    const auto [json, count] = GENERATE(table<std::string, std::string>({
        {"{}", "8"},
        {R"({"axes": {"Steps": [2, 3], "Gain": [0.5, 2, 2.0]}})", "36"},
        {R"({"defines": {"A": true, "Gain": null, "Tint": [1, 0, 0, 1]}})", "2"},
        {R"({"axes": {"Steps": [2]}, "exclude": ["A && B", "Steps == 2 && !Gain"]})", "9"},
        {R"({"programs": {"M.*": {"defines": {"B": false}}}})", "4"},
    }));
    CHECK_THAT(build(withProject(json)).summary, Contains("1 program, " + count + " permutations"));
}

TEST_CASE("flags win over shaderbake.json") {
    const TemporaryFolder folder(withProject(
        R"({"targets": ["msl", "glsl"], "glslVersion": 120, "output": "baked", "budget": 2, "defines": {"Steps": 5}})"));
    CHECK_THAT(build(folder).summary, Contains("1 permutation into baked"));
    CHECK_THAT(folder.read("baked/manifest.json"),
               Contains(R"("glslVersion": "120")") && Contains(R"("targets": "msl,glsl")"));
    CHECK_THAT(emit(folder, {"M.j3md", "-t", "glsl", "--glsl-version", "330", "-DSteps=6"}).output,
               Contains("#version 330") && Contains("vec4(6)"));
}

TEST_CASE("a fault in shaderbake.json is reported at its line") {
    const auto [json, expected] = GENERATE(table<std::string, std::string>({
        {"{\n\"tragets\": []}", "shaderbake.json:2:1: error: unknown key 'tragets'"},
        {R"({"targets": ["cg"]})", "'cg' is not one of"},
        {R"({"strip": "yes"})", "'strip' must be true or false"},
        {R"({"axes": {"Stpes": [1]}})", "did you mean 'Steps'?"},
        {R"({"axes": {"Steps": [1.5]}})", "shaderbake.json:1:21: error: Int 'Steps' cannot be 1.5"},
        {R"({"exclude": ["A && Z"]})", "shaderbake.json:1:20: error: no program has a parameter 'Z'"},
        {R"({"programs": {"Gone.j3md": {}}})", "no program matches"},
        {R"({"signatures": {"s": {"programs": ["Gone.j3md"]}}})", "1:36: error: no program matches"},
        {R"({"budget": null})", "'budget' must be a number"},
        {"{\n// no\n}", "JSON has no comments"},
        {R"({"skip": ["a",]})", "remove the comma after the last item"},
        {R"({"output": "../elsewhere"})", "[outside-root]"},
        {R"({"include": ["/"]})", "[outside-root]"},
    }));
    const Outcome result = build(withProject(json));
    CHECK(result.status == 1);
    CHECK_THAT(result.messages, Contains(expected));
}

TEST_CASE("asking for a permutation that a rule removed names the rule") {
    CHECK_THAT(emit(withProject(R"({"exclude": ["A && B"]})"), {"M.j3md", "-DA", "-DB"}).messages,
               Contains("shaderbake.json:1:14: error: this setting is ruled out: shaderbake.json excludes A && B"));
}

TEST_CASE("a parameter that is no axis is accepted, and finding nothing is an error") {
    CHECK_THAT(build(smallPack(), {"-D", "Tint=1 0 0 1"}).summary, Contains("8 permutations"));
    const TemporaryFolder empty;
    CHECK(build(empty).status == 1);
    CHECK(empty.contents().empty());
}

TEST_CASE("a technique that lacks a file stops only those who ask for it") {
    Files files = classicPack("", "", "void main() { gl_FragColor = vec4(1.0); }");
    files["M.j3md"] =
        replaced(files["M.j3md"], "Technique {",
                 "Technique Far { VertexShader GLSL100 : m.vert; FragmentShader GLSL100 : far.frag }\nTechnique {");
    CHECK_THAT(check(files).messages, Contains("error: cannot find 'far.frag'"));
    CHECK(check(files, {"--skip", "*:Far"}).status == 0);
    CHECK(build(files, {"--only", "*:Default"}).status == 0);
    CHECK(emit(files, {"M.j3md", "--stage", "fragment", "-t", "msl"}).status == 0);
    CHECK(emit(files, {"M.j3md", "--stage", "fragment", "--technique", "Far"}).status == 1);

    files["game/Wall.J3M"] = "Material Wall : M.j3md { }";
    const Outcome asDependency = check(files, {"game", "-I", "."});
    CHECK(asDependency.status == 0);
    CHECK_THAT(asDependency.messages, Contains("warning: cannot find 'far.frag', so technique 'Far' is left out"));
    CHECK_THAT(asDependency.summary, Contains("Checked 1 program"));
}

TEST_CASE("check reads the rules for goldens too") {
    CHECK_THAT(check(withProject(R"({"golden": {"tolernace": 1}})")).messages, Contains("did you mean 'tolerance'?"));
}
