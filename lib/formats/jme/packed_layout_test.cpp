#include "harness/harness.h"
#include "testing/catch.h"

#include <fmt/format.h>

#include <cmath>
#include <random>

using namespace shaderbake;
using namespace shaderbake::testing;

namespace {

/// A Minecraft shader pack's three targets and its light list.
constexpr const char* packLayouts = R"(PackedLayouts {
    Layout colortex0 { Format : RGBA8; Fields { unorm color 8 8 8 } }
    Layout colortex1 { Format : RGBA16F; Fields { half color 16 16 16; half ao } }
    Layout colortex2 {
        Format : RGBA32UI
        Fields {
            unorm shadowPosition 16 16 16; unorm roughness 8; unorm subsurface 8
            unorm blockLight 15; unorm skyLight 15; bool pureLight; bool hand
            octahedral textureNormal 16; octahedral faceNormal 16
        }
    }
    Layout lightList {
        Words : 16 32
        Fields { unorm color.grb 6 5 5; uint position 9 9 9; uint intensity 4; bool wide }
    }
})";

std::string layoutFile(std::string_view channels, std::string_view fields) {
    return fmt::format("PackedLayouts {{ Layout L {{\n{}\nFields {{ {} }} }} }}", channels, fields);
}

/// Runs `body` of a hand-written shader once for each of `inputs`, which it sees as `given`.
std::vector<render::Vec4> evaluate(const std::string& layouts, std::string_view outputType, std::string_view body,
                                   const std::vector<render::Vec4>& inputs = {{}}) {
    Files files =
        classicPack("Texture2D Inputs", "",
                    fmt::format("#import \"L.j3pack\"\nuniform sampler2D m_Inputs;\nout {} result;\n"
                                "void main() {{ vec4 given = texelFetch(m_Inputs, ivec2(gl_FragCoord), 0); {} }}",
                                outputType, body));
    files["M.j3md"] = replaced(replaced(files["M.j3md"], "GLSL100", "GLSL150"), "GLSL100", "GLSL150");
    files["L.j3pack"] = layouts;
    const auto width = static_cast<std::uint32_t>(inputs.size());
    return draw(files, {"-t", "spirv,msl,hlsl,glsl", "--glsl-version", "300es"},
                {.textures = {{"m_Inputs", {{width, 1, 1, inputs}, render::Texture::Filter::Nearest}}}, .width = width})
        .targets[0]
        .image.texels;
}

std::vector<render::Vec4> randomInputs(std::vector<render::Vec4> extremes, double low, double high) {
    std::mt19937 random(5);
    std::uniform_real_distribution<float> range(static_cast<float>(low), static_cast<float>(high));
    while (extremes.size() < 256)
        extremes.push_back({range(random), range(random), range(random), range(random)});
    return extremes;
}

} // namespace

TEST_CASE("the first field takes the lowest bits") {
    CHECK(evaluate(packLayouts, "uvec4",
                   "result = packColortex2(Colortex2Fields(vec3(1.0, 0.2, 0.0), 1.0, 0.2, 1.0, 0.0, false, true, "
                   "vec3(1.0, 0.0, 0.0), vec3(0.0, -1.0, 0.0)));")[0] ==
          render::Vec4{0x3333FFFF, 0x33FF0000, 0x80007FFF, 0x8100007F});
    CHECK(evaluate(packLayouts, "uvec4",
                   "result = uvec4(packLightList(LightListFields(vec3(1.0, 0.0, 1.0 / 31.0), uvec3(1, 2, 600), 5u, "
                   "true)), 0, 0);")[0] ==
          render::Vec4{31 << 6 | 1 << 11, 1 | 2 << 9 | 511 << 18 | 5 << 27 | 1U << 31, 0, 0});
    CHECK(evaluate(packLayouts, "vec4", "result = packColortex1(Colortex1Fields(vec3(0.5, -3.0, 1e6), 2049.0));")[0] ==
          render::Vec4{0.5, -3, 65504, 2048});
    const render::Vec4 colour =
        evaluate(packLayouts, "vec4", "result = packColortex0(Colortex0Fields(vec3(0.2, 1.0, 0.501)));")[0];
    CHECK(colour[0] == Approx(0.2));
    CHECK(colour[2] == Approx(128.0 / 255));
    CHECK(colour[3] == 0);
    CHECK(evaluate(layoutFile("Words : 32 32", "half a 16 16 16 16"), "uvec4",
                   "result = uvec4(packL(LFields(vec4(1.0, -2.0, 65504.0, 6e-8))), 0, 0);")[0] ==
          render::Vec4{0xC0003C00, 0x00017BFF, 0, 0});
}

TEST_CASE("packing and unpacking returns each field within half a step, and clamps what is out of range") {
    struct Trip {
        std::string channels, field;
        double low, high;
        render::Vec4 steps;
    };
    const Trip trips[] = {
        {"Format : RG32UI", "unorm a 1 7 24 15", 0, 1, {1, 127, 16777215, 32767}},
        {"Format : RG32UI", "snorm a.wzyx 2 6 24 16", -1, 1, {32767, 8388607, 31, 1}},
        {"Format : RGB10_A2", "unorm a 10 3 7 10", 0, 1, {1023, 7, 127, 1023}},
        {"Format : RG16", "snorm a 11 5 8 8", -1, 1, {1023, 15, 127, 127}},
    };
    for (const auto& [channels, field, low, high, steps] : trips) {
        INFO(field);
        const auto inputs =
            randomInputs({{0, 0, 0, 0}, {1, 1, 1, 1}, {-1, -1, -1, -1}, {9, -9, 1e30, -1e30}}, low, high);
        const auto outputs =
            evaluate(layoutFile(channels, field), "vec4", "result = unpackL(packL(LFields(given))).a;", inputs);
        for (std::size_t i = 0; i < inputs.size(); ++i)
            for (std::size_t c = 0; c < 4; ++c)
                REQUIRE(outputs[i][c] == Approx(std::clamp(inputs[i][c], low, high))
                                             .epsilon(0)
                                             .margin((i < 4 ? 0 : 0.5 / steps[c]) + 1.2e-7));
    }
}

TEST_CASE("halves keep eleven bits from the smallest to the largest") {
    auto inputs = randomInputs({}, -26, 15.99);
    for (render::Vec4& input : inputs)
        input = {std::exp2(input[0]), -std::exp2(input[1]), std::exp2(std::floor(input[2])),
                 std::exp2(std::floor(input[3])) * (1 - 1e-7)};
    inputs[0] = {0, 65504, -65504, std::exp2(-24)};
    const auto outputs = evaluate(layoutFile("Format : RG32UI", "half a 16 16 16 16"), "vec4",
                                  "result = unpackL(packL(LFields(given))).a;", inputs);
    CHECK(outputs[0] == inputs[0]);
    for (std::size_t i = 0; i < inputs.size(); ++i)
        for (std::size_t c = 0; c < 4; ++c)
            REQUIRE(outputs[i][c] == Approx(inputs[i][c]).epsilon(std::exp2(-11)).margin(std::exp2(-25)));
}

TEST_CASE("normals come back within their precision, and exactly along the axes") {
    const auto inputs = randomInputs({{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}, -1, 1);
    for (const int bits : {16, 24, 32}) {
        const auto outputs = evaluate(layoutFile("Format : R32UI", fmt::format("octahedral a {}", bits)), "vec4",
                                      "result = vec4(unpackL(packL(LFields(given.xyz))).a, 0.0);", inputs);
        for (std::size_t i = 0; i < inputs.size(); ++i) {
            const auto [x, y, z, unused] = inputs[i];
            const double length = std::hypot(x, y, z);
            // Half a step in u and v is a whole one in z, on a face that is 1 / sqrt(3) from the centre.
            const double worst = i < 6 ? 1e-6 : std::sqrt(1.5 * 3) / (std::exp2(bits / 2 - 1) - 1);
            REQUIRE(std::hypot(outputs[i][0] - x / length, outputs[i][1] - y / length, outputs[i][2] - z / length) <
                    worst);
        }
    }
}

TEST_CASE("Pack and Unpack nodes carry whole numbers and flags, also between stages") {
    const Files files{
        {"L.j3pack", layoutFile("Words : 32 8", "uint big 32; bool on 1 1; unused 2; uint small 4")},
        {"M.j3md",
         nodeMaterial("",
                      node("U", "UnpackL : L.j3pack", "bits = P.bits") +
                          node("Show", "Value<vec4> : Shaderbake/Nodes/Arithmetic.j3sn",
                               "value = %%vec4(U_big - 0xFFFFFFF0u, U_on, U_small)%%", "Global.color = value"),
                      node("P", "PackL : L.j3pack", "big = %%0xFFFFFFFFu%%; on.y = %%true%%; small = %%99u%%"))}};
    CHECK(drawPixel(files) == "15 0 1 15");
}

TEST_CASE("a field that does not fit is an error that names it and the channel") {
    const std::array<std::string, 3> faults[] = {
        {"Format : RG8", "unorm a 6; unorm b 4",
         "field 'b' straddles channels R and G of layout 'L': it needs 4 bits, and R has 2 left"},
        {"Words : 16 32", "uint a 9 9", "field 'a.y' straddles channels x and y"},
        {"Format : R16UI", "octahedral n 16; bool b",
         "field 'b' overflows layout 'L': it needs 1 bit, and R16UI has 0 of 16 left"},
        {"Format : R8", "bool b; unused 8", "this overflows layout 'L'"},
        {"Format : RG16F", "unorm a 16", "field 'a' must be a half"},
        {"Format : R32UI", "unorm a 25", "unorm field 'a' must have from 1 to 24 bits"},
        {"Format : R32UI", "half a 8", "half field 'a' must have 16 bits"},
        {"Format : R32UI", "uint a 99999999999999999999", "must have from 1 to 32 bits"},
        {"Format : R32UI", "unorm a", "expected the bits of each component"},
        {"Format : R32UI", "unorm a.xx 4 4", "'.xx' must name each component of 'a' once"},
        {"Format : R32UI", "bool a; bool a", "two fields named 'a'"},
        {"Format : R32UI", "bool flat", "'flat' is reserved"},
        {"Format : R32UI", "bool length", "'length' is reserved"},
        {"Format : R32UI", "unrom a 8", "did you mean 'unorm'"},
        {"Format : RGBA9", "bool a", "unknown format 'RGBA9'"},
        {"Words : 24", "bool a", "each of 8, 16 or 32 bits"},
        {"", "bool a", "has no Format or Words line"},
        {"Format : R8", "", "has no fields"},
    };
    for (const auto& [channels, fields, said] : faults) {
        const Outcome checked = check(Files{{"L.j3pack", layoutFile(channels, fields)}});
        CHECK(checked.status == 1);
        CHECK_THAT(checked.messages, Catch::Contains(said));
    }
}
