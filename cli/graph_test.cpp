// The graph command.
#include "cli/run_test.h"
#include "formats/iris/passes_test.h"
#include "formats/jme/flat_pack_test.h"
#include "testing/catch.h"
#include "testing/prerequisites.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

const std::string stockMult = "ColorMult : Common/MatDefs/ShaderNodes/Basic/ColorMult.j3sn";

Files wiredPack() {
    return {{"M.j3md", nodeMaterial("Color Color; Boolean Glow",
                                    node("Tint", stockMult, "color1 = MatParam.Color; color2 = Vert.vertColor",
                                         "Global.color = outColor") +
                                        node("Shine", stockMult, "color1 = Global.color; color2 = MatParam.Color.bgra",
                                             "Global.color = outColor", "Glow && Color") +
                                        node("Spare", stockMult, "color1 = Tint.outColor"))}};
}

} // namespace

TEST_CASE("graph shows wires, conditions, varyings and what is left out") {
    const TemporaryFolder folder(wiredPack());
    const std::string all = run(folder, {"graph", "M.j3md", "-f", "text"}).out;
    CHECK_THAT(all, Contains("vec4 color2    <- Vert.vertColor  (varying)\n"));
    CHECK_THAT(all, Contains("<- MatParam.Color.bgra\n"));
    CHECK_THAT(all, Contains("Shine : ColorMult  if Glow && Color\n"));
    CHECK_THAT(all, Contains("Spare : ColorMult  (pruned)\n"));
    CHECK_THAT(all, Contains("<- Attr.inTexCoord  (unused)\n"));
    CHECK_THAT(run(folder, {"graph", "M.j3md", "-f", "text", "-D", "Glow"}).out, Contains("if Glow && Color  (off)\n"));
    CHECK_THAT(run(folder, {"graph", "M.j3md", "-f", "text", "-D", "Glow", "-D", "Color"}).out, !Contains("(off)"));

    CHECK_THAT(run(folder, {"graph", "M.j3md"}).out, Contains("digraph") && Contains("subgraph cluster_fragment"));
    REQUIRE(run(folder, {"graph", "M.j3md", "-o", "g.mmd"}).status == 0);
    CHECK_THAT(folder.read("g.mmd"), Contains("flowchart LR") &&
                                         Contains("==>|\"vec4 vertColor → color2<br/>varying\"|") &&
                                         Contains("pruned\"]:::pruned"));
}

TEST_CASE("graph shows a material with its domain, or alone") {
    const TemporaryFolder folder;
    Words command{"graph", sourcePath("testdata/demo/MatDefs/Copper.j3md").string(), "-f", "text"};
    CHECK_THAT(run(folder, command).out, Contains(", of Forward") && Contains("-> Domain.BaseColor"));
    CHECK_THAT(run(folder, command).out, Contains("<- Attr.inColor\n") && !Contains("value   = vec4(0.0)"));
    command.emplace_back("--own");
    CHECK_THAT(run(folder, command).out, !Contains(", of Forward") && Contains("<- Domain.TexCoord"));
}

TEST_CASE("graph lays SVG out with Graphviz, and keeps the author's text as text") {
    skipUnlessInstalled({"dot", {"-V"}});
    const TemporaryFolder folder(Files{{"<b>&\".j3md", wiredPack().at("M.j3md")}});
    const Words command{"graph", ".", "--format", "svg"};
    CHECK_THAT(run(folder, command).all(),
               Contains("<svg") && Contains("&lt;b&gt;&amp;") && Contains("Glow &amp;&amp; Color"));

    const ScopedVariable path("PATH", folder.path().string());
    const Run without = run(folder, command);
    CHECK(without.status == 3);
    CHECK_THAT(without.err, Contains("install Graphviz"));
}

TEST_CASE("the diagram shows what is really used, and the barriers") {
    const Files pack = iris::packOf({{"shaders.properties", iris::voxels + iris::concurrent},
                                     {"gbuffers_terrain.fsh", "/* DRAWBUFFERS:4 */\n" + iris::sampling("tex")},
                                     {"composite.csh", iris::storesVoxel},
                                     {"composite_a.csh", iris::samplesVoxel},
                                     {"final.fsh", "uniform sampler2D depthtex0;\n" + iris::sampling("gaux1")}});
    const std::string text = run(pack, {"graph", "."}).out;
    CHECK_THAT(text, Contains("gbuffers(solid) reads gtexture; writes colortex4") &&
                         Contains("gbuffers(translucent) reads gtexture") && !Contains("depthtex0"));
    CHECK_THAT(text, Contains("                composite.csh   composite_a.csh   final\n"
                              "colortex4 : >-*---------------------------------*-o-----*->\n"
                              "voxels    : >-*-------------X---o---------------*-------*->\n"
                              "screen    : >-*---------------------------------*-----X-*->\n"
                              "[Barriers]: [ X                                 X       X ]\n"));
    CHECK_THAT(run(pack, {"graph", ".", "--format", "svg"}).out, Contains(">composite_a.csh</text>"));
}

TEST_CASE("the diagram follows -D and --profile") {
    const Files pack =
        iris::packOf({{"shaders.properties", "program.composite.enabled = BLOOM\nprofile.HIGH = BLOOM\n"},
                      {"composite.fsh", "//#define BLOOM\n#ifdef BLOOM\n#endif\n" + iris::plainDraw},
                      {"final.fsh", iris::sampling("colortex0")}});
    const auto showsComposite = [&](Words flags) {
        flags.insert(flags.begin(), {"graph", "."});
        return run(pack, flags).out.find("composite") != std::string::npos;
    };
    CHECK(!showsComposite({}));
    CHECK(showsComposite({"-D", "BLOOM"}));
    CHECK(showsComposite({"--profile", "HIGH"}));
    CHECK(!showsComposite({"--profile", "HIGH", "-U", "BLOOM"}));
}

TEST_CASE("graph and nodes speak of domains in their authors' words") {
    const Files files = flatPack(R"("middlewares": ["Half.j3mw"])");
    CHECK_THAT(run(files, {"graph", "M.j3md", "-f", "text"}).out, Catch::Contains("Store : Multiply<vec4>, of Half") &&
                                                                      Catch::Contains("result  -> Attr.inColor\n") &&
                                                                      Catch::Contains("<- Domain.Base\n"));
    CHECK_THAT(run(files, {"nodes", "Flat", "-I", "."}).out,
               Catch::Contains("Domain : Flat.j3dom") && Catch::Contains("Accepts\n  vec4 Base = vec4(0.5)"));
}

TEST_CASE("the diagram leaves out a program that the profile switches off") {
    const Files pack = iris::packOf({{"shaders.properties", "profile.FULL =\nprofile.BARE = !program.composite\n"},
                                     {"composite.fsh", iris::plainDraw},
                                     {"final.fsh", iris::sampling("colortex0")}});
    CHECK_THAT(run(pack, {"graph", "."}).out, Contains("composite"));
    CHECK_THAT(run(pack, {"graph", ".", "--profile", "FULL"}).out, Contains("composite"));
    CHECK_THAT(run(pack, {"graph", ".", "--profile", "BARE"}).out, Contains("final") && !Contains("composite"));
}

TEST_CASE("the diagram follows shaderbake.json, which flags override") {
    Files pack = iris::packOf({{"shaders.properties", "program.composite.enabled = BLOOM\nprofile.HIGH = BLOOM\n"},
                               {"composite.fsh", "//#define BLOOM\n#ifdef BLOOM\n#endif\n" + iris::plainDraw},
                               {"final.fsh", iris::sampling("colortex0")}});
    pack["shaderbake.json"] = GENERATE(R"({"defines": {"BLOOM": true}})", R"({"profile": "HIGH"})");
    CAPTURE(pack["shaderbake.json"]);
    CHECK_THAT(run(pack, {"graph", "."}).out, Contains("composite"));
    CHECK_THAT(run(pack, {"graph", ".", "-U", "BLOOM"}).out, Contains("final") && !Contains("composite"));
}

TEST_CASE("the diagram shows the textures that are read with the chosen options") {
    const Files pack = iris::packOf(
        {{"composite.fsh", "/* DRAWBUFFERS:3 */\n" + iris::plainDraw},
         {"final.fsh",
          "//#define LATE\n#ifdef LATE\n#define SOURCE colortex5\n#else\n#define SOURCE colortex3\n#endif\n" +
              iris::sampling("SOURCE")}});
    CHECK_THAT(run(pack, {"graph", "."}).out, Contains("colortex3") && !Contains("colortex5"));
    CHECK_THAT(run(pack, {"graph", ".", "-D", "LATE"}).out, Contains("colortex5"));
}

TEST_CASE("the permutation that a node graph shows starts from shaderbake.json") {
    Files files = wiredPack();
    CHECK_THAT(run(files, {"graph", "M.j3md", "-f", "text", "-D", "Color"}).out, Contains("if Glow && Color  (off)\n"));
    files["shaderbake.json"] = R"({"defines": {"Glow": true}})";
    CHECK_THAT(run(files, {"graph", "M.j3md", "-f", "text", "-D", "Color"}).out, Contains("if Glow && Color\n"));
    CHECK_THAT(run(files, {"graph", "M.j3md", "-f", "text", "-D", "Color", "-U", "Glow"}).out, Contains("(off)"));
}

TEST_CASE("a slip in an #if of shaders.properties does not stop the diagram") {
    const testing::Files pack{
        {"shaders/shaders.properties", "#if 1 && !defind(HAZE)\nprogram.composite.enabled = false\n#endif\n"},
        {"shaders/composite.fsh", "#version 120\nvoid main() { gl_FragColor = vec4(1.0); }\n"},
        {"shaders/final.fsh", "#version 120\nvoid main() { gl_FragColor = vec4(1.0); }\n"}};
    const testing::Run result = testing::run(pack, {"graph", "."});
    CHECK(result.status == 0);
    CHECK_THAT(result.out, Catch::Contains("final") && !Catch::Contains("composite"));
}
