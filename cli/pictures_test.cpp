#include "cli/run_test.h"
#include "render/png_codec.h"
#include "testing/catch.h"

#include <cstdlib>

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;
using render::Rgba;

namespace {

/// Color times ColorMap, with blue from Steps, and green forced by Lit.
Files paintPack() {
    Files files =
        classicPack("Color Color : 1 1 0 1; Texture2D ColorMap; Int Steps; Boolean Lit; Float Red : 1",
                    "MAP : ColorMap; STEPS : Steps; LIT : Lit; RED : Red",
                    "uniform vec4 m_Color; uniform sampler2D m_ColorMap; uniform bool m_Lit; uniform int m_Steps;\n"
                    "uniform float m_Red; varying vec2 uv;\n"
                    "void main() { vec4 c = m_Color; c.r *= m_Red;\n"
                    "#ifdef MAP\nc = texture2D(m_ColorMap, uv);\n#endif\n"
                    "#ifdef STEPS\nc.b = float(STEPS + m_Steps) / 10.0;\n#endif\n"
                    "#if defined(LIT) && defined(RED)\nc.g = m_Lit ? 0.2 : 0.6;\n#endif\n"
                    "gl_FragColor = c; }\n");
    files["in/teal.png"] = render::encodePng(render::Picture::filled(2, 2, {0, 128, 128, 255}));
    files["in/photo.jpg"] = "JFIF";
    files["Teal.j3m"] = "Material Teal : M.j3md { MaterialParameters { ColorMap : in/teal.png } }";
    files["Red.j3m"] = "Material Red : M.j3md { MaterialParameters { Color : 1 0 0 1 } }";
    files["Glass.j3m"] = "Material Glass : M.j3md { MaterialParameters { Color : 0 0 0 1 }\n"
                         "AdditionalRenderState { Blend Additive } }";
    return files;
}

render::Picture rendered(const TemporaryFolder& folder, Words arguments) {
    arguments.insert(arguments.begin(), {"render", "-o", "-", "--size", "8", "--validate"});
    const Run result = run(folder, arguments);
    INFO(result.err);
    REQUIRE(result.status == 0);
    return render::decodePng(result.out).picture.value();
}

} // namespace

TEST_CASE("render draws the values that were given") {
    const auto [arguments, expected] = GENERATE(table<Words, Rgba>({
        {{"M.j3md"}, {255, 255, 0, 255}},
        {{"M.j3md", "-D", "Color=1 0 1 1"}, {255, 0, 255, 255}},
        {{"M.j3md", "-D", "Color=0,0.2,1"}, {0, 51, 255, 255}},
        {{"M.j3md", "-D", "Steps=3"}, {255, 255, 153, 255}},
        {{"M.j3md", "-D", "Lit"}, {255, 51, 0, 255}},
        {{"M.j3md", "-U", "Red"}, {0, 255, 0, 255}},
        {{"M.j3md", "-D", "ColorMap=in/teal.png"}, {0, 128, 128, 255}},
        {{"M.j3md", "--clip-space", "gl", "-t", "msl", "--strip"}, {255, 255, 0, 255}},
        {{"Teal.j3m"}, {0, 128, 128, 255}},
        {{"Teal.j3m", "-U", "ColorMap"}, {255, 255, 0, 255}},
        {{"Red.j3m"}, {255, 0, 0, 255}},
        {{"Red.j3m", "-D", "Color=0 0 1 1"}, {0, 0, 255, 255}},
    }));
    CAPTURE(arguments);
    CHECK(rendered(TemporaryFolder(paintPack()), arguments).at(4, 4) == expected);
}

TEST_CASE("render applies a material's render state and the project's values") {
    const TemporaryFolder folder(paintPack());
    // Black added to the backdrop leaves the backdrop.
    CHECK(rendered(folder, {"Glass.j3m"}).at(4, 4)[2] > 40);
    folder.write("shaderbake.json", R"({"defines": {"Color": [0, 1, 1, 1]}})");
    CHECK(rendered(folder, {"M.j3md"}).at(4, 4) == Rgba{0, 255, 255, 255});
}

TEST_CASE("render takes a texture from outside the pack only when the user names it") {
    const TemporaryFolder folder(paintPack());
    const TemporaryFolder elsewhere(Files{{"x.png", render::encodePng(render::Picture::filled(1, 1, {9, 8, 7, 255}))}});
    CHECK(rendered(folder, {"M.j3md", "-D", "ColorMap=" + elsewhere / "x.png"}).at(4, 4) == Rgba{9, 8, 7, 255});
    folder.write("Far.j3m", "Material Far : M.j3md { MaterialParameters { ColorMap : " + elsewhere / "x.png" + " } }");
    CHECK(rendered(folder, {"Far.j3m"}).at(4, 4) != Rgba{9, 8, 7, 255});
}

TEST_CASE("a material with a camera is drawn on a sphere") {
    const TemporaryFolder folder(wiredPack());
    const render::Picture picture = rendered(folder, {"M.j3md", "-D", "Color=0 0 0 1", "--size", "32x16"});
    CHECK(picture.width == 32);
    CHECK(picture.at(16, 8) == Rgba{0, 0, 0, 255});
    CHECK(picture.at(0, 0)[0] > 30);
}

TEST_CASE("render and graph say what they did or what is wrong") {
    const auto [arguments, status, says] = GENERATE(table<Words, int, std::string>({
        {{"render", "Red.j3m", "--size", "4"}, 0, "into Red.preview.png"},
        {{"render", "M.j3md", "--size", "4", "--sheet"}, 0, "16 permutations"},
        {{"render", "M.j3md", "--size", "4", "--sheet", "-D", "Lit", "-U", "Steps"}, 0, "4 permutations"},
        {{"render", "M.j3md", "--size", "4", "-D", "ColorMap=in/photo.jpg"}, 0, "stand-in for 'in/photo.jpg'"},
        {{"render", "M.j3md", "-D", "ColorMap=in/tael.png"}, 2, "no texture 'in/tael.png'"},
        {{"render", "M.j3md", "-D", "Color=red"}, 2, "needs 4 numbers"},
        {{"render", "M.j3md", "--size", "0x4"}, 2, "--size"},
        {{"render", "M.j3md", "--shape", "teapot"}, 2, "sphere"},
        {{"render", "M.j3md", "-o", "M.j3md"}, 2, "writes PNG"},
        {{"graph", "M.j3md"}, 2, "no nodes"},
        {{"graph", "M.j3md", "--format", "pdf"}, 2, "mermaid"},
        {{"graph", "M.j3md", "--diagram", "passes"}, 2, "no diagram 'passes'"},
    }));
    const Run result = run(paintPack(), arguments);
    CHECK(result.status == status);
    CHECK_THAT(result.all(), Contains(says));
}

TEST_CASE("a broken material gives its errors and no picture") {
    const TemporaryFolder folder(classicPack("", "", "void main() { gl_FragColor = nothing; }"));
    const Run result = run(folder, {"render", "M.j3md"});
    CHECK(result.status == 1);
    CHECK_THAT(result.err, Contains("m.frag:1"));
    CHECK_FALSE(fs::exists(folder / "M.preview.png"));
}

TEST_CASE("a sheet marks the permutations that do not compile, and fails") {
    const TemporaryFolder folder(classicPack(
        "Boolean Bad", "BAD : Bad", "void main() {\n#ifdef BAD\nnothing;\n#endif\ngl_FragColor = vec4(0, 1, 0, 1); }"));
    CHECK(run(folder, {"render", "M.j3md", "--sheet", "--size", "4"}).status == 1);
    const std::vector<Rgba> pixels = render::decodePng(folder.read("M.preview.png")).picture.value().pixels;
    CHECK(std::ranges::count(pixels, Rgba{0, 255, 0, 255}) == 16);
    CHECK(std::ranges::count(pixels, Rgba{74, 24, 32, 255}) == 16);
}
