// The nodes and init commands.
#include "cli/run_test.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

TEST_CASE("init overwrites nothing, and nodes shows the library") {
    const TemporaryFolder folder(Files{{"shaderbake.json", "mine"}});
    CHECK(run(folder, {"init"}).status == 2);
    CHECK(folder.contents() == Files{{"shaderbake.json", "mine"}});
    CHECK_THAT(run(folder, {"nodes", "ColorMix"}).out,
               Contains("float factor = 0.5") && Contains("Basic/ColorMix.j3sn"));
    CHECK_THAT(run(folder, {"nodes"}).out, Contains("FogFactor") && Contains("TextureFetch"));
}

TEST_CASE("init writes the starter pack") {
    const TemporaryFolder folder;
    CHECK(run(folder, {"init", "mine"}).status == 0);
    CHECK(folder.contents("mine") == starterPack());
}

TEST_CASE("a layout is printed as a diagram and as an include that stands alone") {
    const Files files{{"L.j3pack", "PackedLayouts { Layout L {\nFormat : RG8\n"
                                   "Fields { unorm ab.yx 3 4; bool c; unused 2; snorm d 4 } } }"}};
    CHECK_THAT(run(files, {"nodes", "L.j3pack"}).out, Catch::Contains("L (RG8), highest bits on the left\n"
                                                                      "  ┌───7────┬──6..3───┬──2..0───┐\n"
                                                                      "R │   c    │  ab.x   │  ab.y   │\n"
                                                                      "  │ bool 1 │ unorm 4 │ unorm 3 │\n"
                                                                      "  └────────┴─────────┴─────────┘\n"
                                                                      "  ┌──7..6──┬──5..2───┬──1..0──┐\n"
                                                                      "G │ unused │    d    │ unused │\n"));
    CHECK_THAT(run(files, {"graph", "L.j3pack"}).out, Catch::Contains("R │   c    │  ab.x   │  ab.y   │"));
    CHECK_THAT(run(files, {"graph", "L.j3pack", "-f", "svg"}).out,
               Catch::StartsWith("<svg") && Catch::Contains(">ab.y<"));
    const std::string include = run(files, {"nodes", "L.j3pack", "--glsl"}).out;
    Files pack = classicPack("", "", include + "void main() { gl_FragColor = vec4(unpackL(vec2(1.0)).ab, 0.0, 0.0); }");
    pack["M.j3md"] = replaced(replaced(pack["M.j3md"], "GLSL100", "GLSL130"), "GLSL100", "GLSL130");
    CHECK_THAT(include, !Catch::Contains("#import"));
    CHECK(drawPixel(pack, {"-t", "spirv,glsl", "--glsl-version", "130"}) == "1 1 0 0");
}
