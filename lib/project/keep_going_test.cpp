// --keep-going, and faults in what was not chosen.
#include "cache/manifest.h"
#include "harness/harness.h"
#include "project/small_pack_test.h"
#include "runtime/shaderbake_runtime.h"
#include "testing/catch.h"

#include <shaderbake/shaderbake.h>

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

/// Its Default technique is sound, and fails to compile with Bad. `other` is the body of a second one.
Files withSecondTechnique(const std::string& other) {
    Files files = classicPack("Boolean Bad", "BAD : Bad",
                              "void main() { gl_FragColor = vec4(1.0);\n#ifdef BAD\nlost = 1.0;\n#endif\n}");
    files["M.j3md"] = replaced(files["M.j3md"], "} } }", "} }\nTechnique Other { " + other + " } }");
    return files;
}

const std::string missingShader = "VertexShader GLSL100 : gone.vert; FragmentShader GLSL100 : m.frag";

Manifest manifestIn(const TemporaryFolder& folder) {
    return parseManifest(folder.read(".shaderbake/manifest.json"), "manifest.json");
}

} // namespace

TEST_CASE("--keep-going ships what did bake, fails, and is never up to date") {
    const TemporaryFolder folder(withSecondTechnique(missingShader));
    CHECK_THAT(build(folder).summary, Contains("--keep-going"));
    CHECK(!fs::exists(folder / ".shaderbake/manifest.json"));

    const Words flags{"--keep-going", "--archive", "a.sba", "--header", "a.h", "--depfile", "a.d"};
    for (int round = 0; round < 2; ++round) {
        const Outcome result = build(folder, flags);
        CHECK(result.status == 1);
        CHECK(result.errors == 2);
        CHECK_THAT(result.summary, Contains("only what did bake: 1 program, 1 permutation"));
    }
    const auto archive = runtime::Archive::open(folder / "a.sba");
    REQUIRE(archive);
    CHECK(archive->find({"M.j3md"}));
    CHECK(archive->find({"M.j3md"}, {{"Bad", true}}).error.code == runtime::ErrorCode::NotBaked);
    CHECK(archive->find({"M.j3md", "Other"}).error.code == runtime::ErrorCode::NoProgram);
    CHECK_THAT(folder.read("a.h"), Contains("namespace"));
    CHECK_THAT(folder.read("a.d"), Contains("shaderbake-always-run"));
    CHECK(build(folder).status == 1);

    folder.write("gone.vert", folder.read("m.vert"));
    folder.write("m.frag", replaced(folder.read("m.frag"), "lost", "gl_FragColor.r"));
    CHECK(build(folder, flags).status == 0);
    CHECK(manifestIn(folder).programs.size() == 2);
    CHECK_THAT(folder.read("a.d"), !Contains("shaderbake-always-run"));
}

TEST_CASE("--keep-going keeps the last manifest if nothing bakes, and refuses a shard") {
    const TemporaryFolder folder(smallPack());
    REQUIRE(build(folder).status == 0);
    folder.write("m.frag", "void main() { lost; }");
    CHECK_THAT(build(folder, {"--keep-going"}).summary, Contains("nothing baked"));
    CHECK(manifestIn(folder).programs.at(0).permutations.size() == 8);

    api::BuildRequest request;
    request.shard = "1/2";
    request.keepsGoing = true;
    CHECK(api::Baker().build(request).status == api::Status::WrongUsage);
}

TEST_CASE("--keep-going in memory leaves out a setting that compiles but has an error") {
    Files files;
    define(files, "Tint", "Fragment", "vec4 a", "vec4 o", "void main() { o = a; }");
    files["M.j3md"] = nodeMaterial("Boolean On; Color Color", node("A", "Tint", "a = MatParam.Color", "", "On") +
                                                                  node("B", "Tint", "a = A.o", "Global.color = o"));
    api::BuildRequest request{{.files = files}};
    request.inMemory = request.keepsGoing = true;
    const api::BuildResult result = api::Baker().build(request);
    CHECK(result.status == api::Status::InputErrors);
    const auto archive = runtime::Archive::fromBytes({result.archive.begin(), result.archive.end()});
    REQUIRE(archive);
    CHECK(archive->find({"M.j3md"}, {{"On", true}}));
    CHECK(!archive->find({"M.j3md"}));
}

TEST_CASE("a fault in a technique that is not chosen stops nothing") {
    const std::string other = GENERATE(as<std::string>{}, missingShader, "LightMode Sunny", "Domain : gone.j3dom",
                                       "VertexShader GLSL100 : m.vert; FragmentShader GLSL100 : imports.frag",
                                       "FragmentShaderNodes { ShaderNode A { Definition : A : gone.j3sn } }");
    Files files = withSecondTechnique(other);
    files["imports.frag"] = "#import \"gone.glsllib\"\n";
    CAPTURE(other);
    CHECK(build(files, {"-UBad"}).status == 1);
    CHECK(build(files, {"-UBad", "--only", "*:Default", "-Werror"}).messages.empty());
    CHECK(check(files, {"-UBad", "--skip", "*:Other"}).messages.empty());
    CHECK(emit(files, {"M.j3md"}).status == 0);
    CHECK(emit(files, {"M.j3md", "--technique", "Other"}).status == 1);
    CHECK(check(files, {"--only", "*:Other"}).status == 1);
    CHECK(check(files, {"--only", "*:Typo"}).status == 2);
}

TEST_CASE("a fault in a shared file is reported for whichever user is chosen") {
    Files files = withSecondTechnique("VertexShader GLSL100 : m.vert; FragmentShader GLSL100 : m.frag");
    files["m.vert"] += "#for nonsense\n";
    for (const char* pattern : {"*:Default", "*:Other", "*"}) {
        const Outcome result = check(files, {"--only", pattern});
        CHECK_THAT(result.messages, Contains("[bad-loop]"));
        CHECK(result.errors == 1);
    }
}

TEST_CASE("a fault in a signature that is not chosen stops nothing") {
    const std::string bad =
        GENERATE(as<std::string>{}, R"({"middlewares": ["gone.j3mw"]})", R"({"attributes": {"inPosition": "banana"}})");
    Files files{{"M.j3md", nodeMaterial("", "")},
                {"shaderbake.json", R"({"signatures": {"bad": )" + bad + R"(, "good": {}}})"}};
    CHECK(build(files).status == 1);
    CHECK(programsOf(files, {"--only", "*@good"}) == Words{"M.j3md:Default@good"});
    CHECK(emit(files, {"M.j3md", "--signature", "good"}).status == 0);
    CHECK(emit(files, {"M.j3md", "--signature", "bad"}).status == 1);
}

TEST_CASE("materials, definitions and libraries count only where they are chosen") {
    Files files = smallPack();
    files["Broken.j3md"] = "nonsense";
    files["broken.j3m"] = "Material b : Broken.j3md {}";
    files["orphan.j3m"] = "Material o : Gone.j3md {}";
    files["N.j3sn"] = "ShaderNodeDefinitions { Nonsense }";
    CHECK(check(files).errors == 3);
    CHECK(check(files, {"--only", "M.j3md"}).messages.empty());
    CHECK(check(files, {"--only", "Broken.j3md:Default"}).errors == 1);
    files["a.j3m"] = "Material a : M.j3md { MaterialParameters { Steps : many } }";
    CHECK_THAT(check(files, {"--only", "M.j3md"}).messages, Contains("a.j3m:1"));
}
