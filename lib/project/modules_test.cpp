// What a Gradle or Maven project holds besides its own shaders: modules, templates and jars.
#include "harness/harness.h"
#include "project/small_pack_test.h"
#include "testing/catch.h"
#include "testing/zip.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

std::string materialWithSteps(int steps) {
    return "Material a : M.j3md { MaterialParameters { Steps : " + std::to_string(steps) + " } }";
}

} // namespace

TEST_CASE("a definition that several modules use is one program, with the materials of all") {
    const bool isInJar = GENERATE(false, true);
    Files files = isInJar ? Files{} : under("lib/src/main/resources/", smallPack());
    files["engine.jar"] = zipOf(smallPack());
    files["app/src/main/resources/a.j3m"] = materialWithSteps(2);
    files["lib/src/main/resources/a.j3m"] = materialWithSteps(3);
    files["tool/src/test/resources/b.j3m"] = materialWithSteps(4);
    const Words flags{"-I", "engine.jar", "--permutations", "used"};
    CHECK(programsOf(files, flags) == Words{"M.j3md:Default"});
    CHECK_THAT(build(files, flags).summary, Contains("1 program, 3 permutations"));
}

TEST_CASE("two modules' different files of one path stay two programs") {
    Files files = under("a/src/main/resources/", smallPack());
    files.merge(under("b/src/main/resources/", smallPack()));
    CHECK(programsOf(files) == Words{"a/src/main/resources/M.j3md:Default", "b/src/main/resources/M.j3md:Default"});
}

TEST_CASE("templates are skipped with one note, but a placeholder in prose makes none") {
    Files files = smallPack();
    files["M.j3md"] += "// ${version}\n";
    files["N.j3sn"] = "ShaderNodeDefinitions { ShaderNodeDefinition A { Type : Fragment\n"
                      "Documentation\n{ costs ${price} }\nShader GLSL100 : gone.frag } }";
    files["wizard/New.j3md"] = "MaterialDef ${name} {}";
    files["wizard/New.j3sn"] = "ShaderNodeDefinitions { ShaderNodeDefinition ${name} {} }";
    files["tools/src/main/resources/new.j3m"] = "Material a : $!{definition} {}";
    const Outcome result = check(files, {"--message-format", "gcc"});
    CHECK_THAT(result.messages, Contains("new.j3m") && Contains("this file and 2 others are skipped"));
    CHECK_THAT(result.messages, Contains("cannot find 'gone.frag'") && !Contains("wizard"));
    CHECK(result.errors == 1);
    CHECK_THAT(result.summary, Contains("Checked 1 program"));
}

TEST_CASE("warnings about a jar's files are silent, unless it is what is checked") {
    Files engine = smallPack();
    engine["M.j3md"] = replaced(engine["M.j3md"], "A : A;", "A : A; OLD : Old;");
    Files files = under("folder/", engine);
    files["engine.jar"] = zipOf(engine);
    files["game/a.j3m"] = materialWithSteps(2);
    CHECK(check(files, {"game", "-I", "engine.jar", "-Werror"}).messages.empty());
    CHECK(check(files, {"game", "-I", "folder"}).warnings == 1);
    CHECK(check(files, {"engine.jar", "-I", "engine.jar"}).warnings == 1);
}
