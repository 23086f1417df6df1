// Flags, and the exit status.
#include "cli/run_test.h"
#include "formats/iris/packs_test.h"
#include "project/small_pack_test.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

TEST_CASE("wrong usage is exit status 2, with what was probably meant") {
    const auto [arguments, expected] = GENERATE(table<Words, std::string>({
        {{"biuld"}, "did you mean 'build'?"},
        {{"build", "--nonsense"}, "--nonsense"},
        {{"build", "gone"}, "there is no file or folder 'gone'"},
        {{"build", "-DStep=2"}, "did you mean 'Steps'?"},
        {{"build", "-DSteps=many"}, "Int 'Steps' cannot be 'many'"},
        {{"build", "-j0"}, "-j: '0' is not a whole number"},
        {{"check", "--pack-budget", "0"}, "expected a number from 1 up"},
        {{"check", "--pack-budget", "none"}, "expected a number from 1 up"},
        {{"check", "-Wno-glsl"}, "only warnings can be turned off"},
        {{"check", "--only", "Gone"}, "no program matches"},
        {{"emit", "M.j3md", "--technique", "Glow"}, "there is no technique 'Glow'; there are Default"},
        {{"emit", "M.j3md", "--stage", "geometry"}, "it has vertex, fragment"},
        {{"nodes", "ColourMix"}, "did you mean 'ColorMix'?"},
    }));
    const Run result = run(smallPack(), arguments);
    CHECK(result.status == 2);
    CHECK_THAT(result.err, Contains(expected));
}

TEST_CASE("the flags that are no settings reach the request") {
    const TemporaryFolder folder(smallPack());
    const Run built = run(folder, {"build", "--explain", "--archive", "a.sba", "--header", "a.h", "--depfile", "a.d"});
    CHECK(built.status == 0);
    CHECK_THAT(built.err, Contains("M.j3md:Default fragment"));
    CHECK_THAT(folder.read("a.d"), Catch::StartsWith("a.sba:") && Contains("m.frag"));
    CHECK_THAT(folder.read("a.h"), Contains("namespace shaders"));
    CHECK(run(folder, {"check", "--baseline", "known.json", "--update-baseline"}).status == 0);
    CHECK_THAT(folder.read("known.json"), Contains("faults"));
}

TEST_CASE("--pack-budget limits the permutations that are checked") {
    const Files pack = iris::packOf({{"final.fsh", "//#define A\n#ifdef A\n#endif\n" + iris::plainDraw}});
    CHECK_THAT(run(pack, {"check"}).out, Contains(" 2 permutations,"));
    CHECK_THAT(run(pack, {"check", "--pack-budget", "1"}).out, Contains(" 1 permutation,"));
}

TEST_CASE("a value may be joined to its flag") {
    const Run joined = run(smallPack(), {"emit", "M.j3md", "-tglsl", "--glsl-version=330", "-DSteps=6", "-O0"});
    CHECK_THAT(joined.out, Contains("#version 330") && Contains("vec4(6)"));
    CHECK(joined.out == emit(smallPack(), {"M.j3md", "-t", "glsl", "--glsl-version", "330", "-D", "Steps=6"}).output);
}

TEST_CASE("a fault of the machine is exit status 3") {
    Files files = smallPack();
    files["taken"] = "";
    const Run result = run(files, {"build", "-o", "taken/out"});
    CHECK(result.status == 3);
    CHECK_THAT(result.err, Catch::StartsWith("shaderbake: error: cannot create the folder 'taken/out'"));
}
