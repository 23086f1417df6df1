// The library under shadernodes/Shaderbake, and the demo. Expected values come from the published formulas.
#include "base/strings.h"
#include "formats/jme/jme.h"
#include "harness/harness.h"
#include "preview/scene.h"
#include "testing/catch.h"

#include <fmt/format.h>

#include <cmath>
#include <set>

using namespace shaderbake;
using namespace shaderbake::testing;
using render::Vec4;

namespace {

/// Inputs are GLSL, or parameters. `shown` is the inside of a vec4, and names the outputs as T_name.
struct NodeCase {
    std::string definition, inputs, shown;
    Vec4 expected;
};

/// The noise's hash, in integers.
double latticeValue(int x, int y, int z) {
    const auto shuffle = [](int n) { return ((34 * n + 10) * n % 289 + 289) % 289; };
    return shuffle(shuffle(shuffle(x) + y) + z) / 288.0;
}

std::vector<NodeCase> mathCases() {
    const std::string ab = "a = vec4(1.,2.,-3.,8.); b = vec4(4.,-1.,2.,2.)", x = "x = vec4(-1.25,.25,4.,1.)";
    const std::string flip = "matrix = mat4(0.,2.,0.,0., 1.,0.,0.,0., 0.,0.,1.,0., 5.,6.,7.,1.)";
    return {
        {"Value<vec4>", "value = vec4(1.,2.,3.,4.)", "T_value", {1, 2, 3, 4}},
        {"Add<vec4>", ab, "T_result", {5, 1, -1, 10}},
        {"Subtract<vec4>", ab, "T_result", {-3, 3, -5, 6}},
        {"Multiply<vec4>", ab, "T_result", {4, -2, -6, 16}},
        {"Multiply<vec2>", "a = vec2(2.,3.)", "T_result, 0., 0.", {2, 3}},
        {"Divide<vec4>", ab, "T_result", {0.25, -2, -1.5, 4}},
        {"Scale<vec4>", x + "; factor = 2.", "T_result", {-2.5, 0.5, 8, 2}},
        {"MultiplyAdd", "a = 2.; b = 3.; c = 4.", "T_result", {10, 10, 10, 10}},
        {"OneMinus<vec4>", x, "T_result", {2.25, 0.75, -3, 0}},
        {"Power<vec4>", x + "; exponent = vec4(2.)", "T_result", {0, 0.0625, 16, 1}},
        {"SquareRoot<vec4>", x, "T_result", {0, 0.5, 2, 1}},
        {"Sine<vec2>", "x = radians(vec2(30.,270.))", "T_result, 0., 0.", {0.5, -1}},
        {"Cosine<vec2>", "x = radians(vec2(60.,180.))", "T_result, 0., 0.", {0.5, -1}},
        {"Min<vec4>", ab, "T_result", {1, -1, -3, 2}},
        {"Max<vec4>", ab, "T_result", {4, 2, 2, 8}},
        {"Abs<vec4>", x, "T_result", {1.25, 0.25, 4, 1}},
        {"Floor<vec4>", x, "T_result", {-2, 0, 4, 1}},
        {"Fract<vec4>", x, "T_result", {0.75, 0.25, 0, 0}},
        {"Clamp<vec4>", x, "T_result", {0, 0.25, 1, 1}},
        {"Mix<vec4>", ab + "; amount = .25", "T_result", {1.75, 1.25, -1.75, 6.5}},
        {"Remap", "x = 5.; fromLow = 2.; fromHigh = 4.; toLow = 10.; toHigh = 20.", "T_result, 0., 0., 0.", {25}},
        {"Step<vec4>", x, "T_result", {0, 0, 1, 1}},
        {"SmoothStep<vec4>", x, "T_result", {0, 0.15625, 1, 1}},
        {"Dot<vec4>", ab, "T_result, 0., 0., 0.", {12}},
        {"Cross", "a = vec3(1.,2.,3.); b = vec3(4.,5.,6.)", "T_result, 0.", {-3, 6, -3}},
        {"Length<vec3>", "x = vec3(2.,3.,6.)", "T_result, 0., 0., 0.", {7}},
        {"Distance<vec2>", "a = vec2(1.,1.); b = vec2(4.,5.)", "T_result, 0., 0., 0.", {5}},
        {"Normalize<vec3>", "x = vec3(3.,0.,4.)", "T_result, 0.", {0.6, 0, 0.8}},
        {"Reflect<vec2>", "incident = vec2(2.,-1.); normal = vec2(0.,1.)", "T_result, 0., 0.", {2, 1}},
        {"Combine", "x = 2.; z = 3.", "T_result", {2, 0, 3, 1}},
        {"Transform", flip + "; x = vec3(1.,2.,3.)", "T_result", {7, 8, 10, 1}},
        {"TransformNormal",
         "matrix = mat3(0.,3.,0., 4.,0.,0., 0.,0.,1.); normal = vec3(1.,1.,0.)",
         "T_normal, 0.",
         {0.8, 0.6}},
        {"TransformTangent", flip + "; tangent = vec4(1.,0.,0.,1.)", "T_tangent", {0, 2, 0, -1}},
        // The plane 6x + 4y = 0 becomes 4x + 3y = 0.
        {"DeformNormal", flip + "; normal = vec3(6.,4.,0.)", "T_normal, 0.", {0.8, 0.6}},
        {"BlendBones",
         "bones = MatParam.Bones; indices = vec4(1.,0.,1.,0.); weights = vec4(.25,.125,.25,0.)",
         "T_matrix[3]",
         {0, 4, 0, 1}},
        {"Morph",
         "value = vec3(1.); weights = vec4(1.,2.,3.,4.); delta0 = vec3(1.,0.,0.); delta1 = vec3(0.,1.,0.); delta2 = "
         "vec3(0.,0.,1.); delta3 = vec3(10.)",
         "T_value, 0.",
         {42, 43, 44}},
        {"ViewVector",
         "position = vec3(1.); cameraPosition = vec3(4.,1.,5.)",
         "T_direction, T_viewDistance",
         {0.6, 0, 0.8, 5}},
        {"Unproject",
         "screenPosition = vec2(1.,-.5); depth = .25; clipDepths = vec2(-1.,1.); inverseViewProjection = "
         "mat4(4.,0.,0.,0., 0.,4.,0.,0., 0.,0.,4.,0., 0.,0.,0.,2.)",
         "T_position, 0.",
         {2, -1, -1}},
    };
}

std::vector<NodeCase> shadingCases() {
    const std::string facing = "normal = vec3(0.,0.,2.); viewDirection = vec3(0.,0.,1.); baseColor = vec3(.5,.25,1.)";
    const std::string rgb = "T_color, 0.";
    return {
        {"Sample", "map = MatParam.Map; texCoord = vec2(.75,.25)", "T_color", {0.8, 0.5, 0.9, 1}},
        {"UvTransform",
         "texCoord = vec2(2.,1.); pivot = vec2(1.); scale = vec2(3.); rotation = radians(90.); offset = vec2(10.,0.); "
         "velocity = vec2(0.,.5); time = 4.",
         "T_texCoord, 0., 0.",
         {11, 6}},
        // Weights of 1, 4 and 16 for the projections along x, y and z, of which only the first meets the second texel.
        {"Triplanar",
         "map = MatParam.Map; position = vec3(.1,.1,.4); normal = vec3(1.,-2.,4.); scale = 2.; sharpness = 2.",
         "T_color * 21.",
         {0.8, 0.5, 0.9, 1}},
        {"NormalMap",
         "map = MatParam.Map; texCoord = vec2(.75); normal = vec3(0.,2.,0.); tangent = vec4(0.,1.,3.,1.)",
         "T_normal, 0.",
         {0, 0.8, 0.6}},
        {"NormalMap",
         "map = MatParam.Green; texCoord = vec2(.5); normal = vec3(0.,0.,1.); tangent = vec4(1.,0.,0.,-1.); strength = "
         "2.",
         "T_normal, 0.",
         {0, -0.6, 0.8}},
        {"AlphaTest", "alpha = .49", "1.", {-1, -1, -1, -1}},
        {"AlphaTest", "alpha = .5", "1.", {1, 1, 1, 1}},
        {"ValueNoise",
         "position = vec3(1.625,-2.,150.); scale = 2.",
         "T_noise, 0., 0., 0.",
         {std::lerp(latticeValue(3, -4, 300), latticeValue(4, -4, 300), 0.15625)}},
        {"ValueNoise",
         "position = vec3(288.,7.5,8.25)",
         "T_noise, 0., 0., 0.",
         {std::lerp(latticeValue(288, 7, 8) + latticeValue(288, 8, 8),
                    latticeValue(288, 7, 9) + latticeValue(288, 8, 9), 0.15625) /
          2}},
        {"FractalNoise", "position = vec3(1.,2.,3.); octaves = 1", "T_noise, 0., 0., 0.", {latticeValue(1, 2, 3)}},
        // With so large a gain only the second layer counts, and it is at 2p + 17.25.
        {"FractalNoise",
         "position = vec3(.375,.875,1.375); octaves = 2; gain = 1e6",
         "T_noise, 0., 0., 0.",
         {latticeValue(18, 19, 20)}},
        {"SrgbToLinear", "color = vec4(.02,.5,1.,.5)", "T_color", {0.001548, 0.214041, 1, 0.5}},
        {"LinearToSrgb", "color = vec4(.002,.18,1.,.5)", "T_color", {0.02584, 0.461356, 1, 0.5}},
        {"Luminance", "color = vec3(1.,10.,100.)", "T_luminance, 0., 0., 0.", {14.5846}},
        {"ReinhardToneMap", "color = vec4(0.,.5,1.5,.5); exposure = 2.", "T_color", {0, 0.5, 0.75, 0.5}},
        {"FilmicToneMap", "color = vec4(0.,.5,50.,.5); exposure = 2.", "T_color", {0, 2.54 / 3.16, 1, 0.5}},
        {"DistanceFog",
         "color = vec4(1.,0.,0.,.5); fogColor = vec4(0.,1.,0.,1.); viewDistance = 7.; start = 5.; density = log(2.)",
         "T_color",
         {0.25, 0.75, 0, 0.5}},
        {"PunctualLight",
         "lightColor = vec4(2.,2.,2.,0.); lightPosition = vec4(3.,0.,-4.,-1.)",
         "T_direction, T_radiance.r",
         {-0.6, 0, 0.8, 2}},
        {"PunctualLight",
         "lightColor = vec4(4.,4.,4.,1.); lightPosition = vec4(1.,3.,1.,.25); position = vec3(1.)",
         "T_direction, T_radiance.r",
         {0, 1, 0, 225.0 / 256}},
        // Head on, the specular term is F0 / (4 roughness^4).
        {"MetallicRoughness", facing + "; lightDirection = vec3(0.,0.,1.); color = vec3(1.)", rgb, {1.66, 1.41, 2.16}},
        // Fully rough, D is 1 / pi and visibility 1 / (2 (nl + nv)). The angle of 30 degrees adds 4e-5 of Fresnel.
        {"MetallicRoughness",
         facing + "; lightDirection = vec3(sqrt(.75),0.,.5); metallic = 1.; roughness = 1.; radiance = vec3(6.)",
         rgb,
         {0.5, 0.25, 1}},
        {"MetallicRoughness", facing + "; lightDirection = vec3(0.,0.,-1.)", rgb, {}},
        {"HemisphereLight",
         facing + "; skyColor = vec3(2.); groundShare = 0.; occlusion = .5",
         rgb,
         {0.27, 0.145, 0.52}},
        {"HemisphereLight",
         "normal = vec3(0.,-1.,0.); viewDirection = vec3(0.,-1.,0.); baseColor = vec3(1.,.5,0.); metallic = 1.; "
         "skyColor = vec3(4.)",
         rgb,
         {1, 0.5, 0}},
        {"Fresnel",
         "normal = vec3(0.,0.,2.); viewDirection = vec3(.8,0.,.6); power = 2.; base = .5",
         "T_fresnel, 0., 0., 0.",
         {0.58}},
    };
}

Files packOf(const NodeCase& test, const graph::Definition& definition, Stage stage) {
    std::string mappings;
    for (const std::string_view input : split(test.inputs, ';')) {
        const std::string_view value = trim(input.substr(input.find('=') + 1));
        const std::string_view quote = value.starts_with("MatParam") ? "" : "%%";
        mappings += fmt::format("{0}= {1}{2}{1};", input.substr(0, input.find('=')), quote, value);
    }
    const std::string tested = node("T", test.definition + " : " + definition.path, mappings);
    const std::string show = node("Show", "Value<vec4> : Shaderbake/Nodes/Arithmetic.j3sn",
                                  "value = %%vec4(" + test.shown + ")%%", "Global.color = value");
    return {
        {"M.j3md", nodeMaterial("Texture2D Map; Texture2D Green; Int NumberOfBones : 2; Matrix4Array Bones",
                                (stage == Stage::Vertex ? "" : tested) + show, stage == Stage::Vertex ? tested : "")}};
}

const std::vector<double> twoBones{1, 0, 0, 0, 0,  1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, //
                                   0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 8, 0, 1};

void checkNear(const Vec4& drawn, const Vec4& expected) {
    for (std::size_t channel = 0; channel < 4; ++channel)
        CHECK(drawn[channel] == Approx(expected[channel]).margin(1e-4));
}

/// A material of one node for each `Domain.to = from`, in that domain of the library.
Files surfacePack(std::string_view domain, const std::vector<std::array<std::string_view, 3>>& writes,
                  std::string_view middlewares = "") {
    std::string fragment, vertex;
    for (std::size_t i = 0; const auto& [type, to, from] : writes)
        (to == "PositionOffset" ? vertex : fragment) +=
            node(fmt::format("N{}", i++), fmt::format("Value<{}> : Shaderbake/Nodes/Arithmetic.j3sn", type),
                 fmt::format("value = {}", from), fmt::format("Domain.{} = value", to));
    return {{"M.j3md", fmt::format("MaterialDef M {{ Technique {{ Domain : Shaderbake/Domains/{}.j3dom\n"
                                   "VertexShaderNodes {{ {} }} FragmentShaderNodes {{ {} }} }} }}",
                                   domain, vertex, fragment)},
            {"shaderbake.json", fmt::format(R"({{"signatures": {{"s": {{"middlewares": [{}]}}}}}})", middlewares)}};
}

Files demoFiles() {
    Files files;
    for (const auto& entry : fs::recursive_directory_iterator(sourcePath("testdata/demo")))
        if (entry.is_regular_file() && entry.path().string().find(".shaderbake") == std::string::npos)
            files[entry.path().lexically_relative(sourcePath("testdata/demo")).generic_string()] =
                readFile(entry.path()).value();
    return files;
}

} // namespace

TEST_CASE("every node of the library is documented, and draws the right value in each of its stages") {
    MemoryAssets library({});
    Diagnostics diagnostics;
    const jme::Catalogue catalogue = jme::catalogueOf(library.assets, library.library->files(), diagnostics);
    for (const jme::Part& part : catalogue.parts)
        CHECK_FALSE(part.documentation.empty());
    const render::DrawCall values{
        .uniforms = {{"m_Bones", twoBones}},
        .textures = {{"m_Map", {{2, 1, 1, {{}, {0.8, 0.5, 0.9, 1}}}, render::Texture::Filter::Nearest}},
                     {"m_Green", {render::Image::filled(1, 1, {0.5, 0.65, 0.9, 1})}}},
        .clear = {-1, -1, -1, -1}};
    std::vector<NodeCase> cases = mathCases();
    std::ranges::move(shadingCases(), std::back_inserter(cases));
    std::size_t used = 0;
    for (const graph::Definition& definition : catalogue.definitions) {
        if (!definition.path.starts_with("Shaderbake/Nodes/"))
            continue;
        INFO(definition.name);
        CHECK_FALSE(definition.documentation.empty());
        for (const graph::Pin& pin : definition.pins)
            CHECK(std::pair(pin.isInput, pin.isOutput) ==
                  std::pair(!pin.inputDescription.empty(), !pin.outputDescription.empty()));
        const std::size_t usedBefore = used;
        for (const NodeCase& test : cases) {
            if (test.definition.substr(0, test.definition.find('<')) != definition.name)
                continue;
            ++used;
            for (const Stage stage : {Stage::Vertex, Stage::Fragment})
                if (definition.stage.value_or(stage) == stage)
                    checkNear(draw(packOf(test, definition, stage),
                                   {"-t", "spirv,msl,hlsl,glsl", "--glsl-version", "100es"}, values)
                                  .targets[0]
                                  .image.at(0, 0),
                              test.expected);
        }
        CHECK(used > usedBefore);
    }
    CHECK(used == cases.size());
}

TEST_CASE("each domain of the library writes what it is given") {
    const std::vector<std::array<std::string_view, 3>> surface{{"vec4", "BaseColor", "%%vec4(0.5, 0.18, 0.0, 0.25)%%"},
                                                               {"vec3", "Emission", "%%vec3(0.5, 0.0, 0.0)%%"},
                                                               {"float", "Occlusion", "%%0.2%%"},
                                                               {"vec3", "PositionOffset", "%%vec3(0.0, 0.0, 0.5)%%"}};
    const render::DrawCall lit{.uniforms = {{"g_CameraPosition", {0, 0, 9}},
                                            {"g_LightPosition", {0, 0, -1, -1}},
                                            {"g_LightColor", {1, 1, 1, 0}},
                                            {"g_AmbientLightColor", {8, 8, 8, 1}}}};
    CHECK(drawPixel(surfacePack("Unlit", surface)) == "1 0.4614 0 0.25");
    CHECK(drawPixel(surfacePack("Unlit", surface), {"-DLinearOutput"}) == "1 0.18 0 0.25");
    // Emission, (base + 0.16) from the light, and (base + 0.04) * 8 * 0.625 * 0.2 from the sky.
    CHECK(drawPixel(surfacePack("Forward", surface), {"-DLinearOutput"}, lit) == "1.7 0.56 0.2 0.25");
    CHECK(drawPixel(surfacePack("Forward", surface), {}, lit) == "0.9522 0.828 0.5834 0.25");
    CHECK(drawPixel(surfacePack("Screen", {{"vec2", "BaseColor.xy", "Domain.TexCoord"},
                                           {"vec2", "BaseColor.zw", "Domain.ScreenPosition"}})) == "0.5 0.5 0 0");

    const render::DrawResult stored = draw(surfacePack("Deferred", surface), {});
    checkNear(stored.targets.at(0).image.at(0, 0), {188.0 / 255, 118.0 / 255, 0, 0.2});
    CHECK(stored.targets.at(1).image.at(0, 0)[0] == 128U << 24);
    checkNear(stored.targets.at(2).image.at(0, 0), {0.5, 0, 0, 0});
    const render::DrawResult shadow = draw(surfacePack("Depth", surface), {});
    CHECK(shadow.targets.empty());
    CHECK(shadow.depth.at(0, 0)[0] == Approx(0.5));
}

TEST_CASE("each middleware of the library moves position, normal and tangent") {
    using render::Attribute;
    // Each turns the quad a quarter round z, or shifts it, and it must still cover the middle pixel.
    const std::vector<double> turn{0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0.25, 1};
    std::vector<double> bones(twoBones.begin(), twoBones.begin() + 16);
    bones.insert(bones.end(), turn.begin(), turn.end());
    const render::DrawCall values{.mesh = {{{"inNormal", Attribute::constant({0.6, 0, 0.8})},
                                            {"inColor", Attribute::constant({0.5, 1, 1, 1})},
                                            {"inHWBoneIndex", Attribute::constant({0, 1, 0, 0})},
                                            {"inHWBoneWeight", Attribute::constant({0, 1, 0, 0})},
                                            {"inInstanceData", Attribute::constant(turn)},
                                            {"inInstanceColor", Attribute::constant({0.5, 1, 1, 1})},
                                            {"inMorphTarget3", Attribute::constant({0, 0, 1})},
                                            {"inMorphNormal3", Attribute::constant({-2.8, 0, -0.4})}}},
                                  .uniforms = {{"m_BoneMatrices", bones}, {"m_MorphWeights", {0, 0, 0, 0.5}}}};
    const auto shown = [&](Words names) {
        for (std::string& name : names)
            name = fmt::format("\"Shaderbake/Middlewares/{}.j3mw\"", name);
        return drawPixel(surfacePack("Unlit",
                                     {{"float", "BaseColor.x", "Domain.WorldPosition.z"},
                                      {"float", "BaseColor.y", "Domain.Normal.y"},
                                      {"float", "BaseColor.z", "Domain.Tangent.y"},
                                      {"float", "BaseColor.w", "Domain.VertexColor.r"}},
                                     join(names, ", ")),
                         {"-DLinearOutput", "-t", "spirv,msl,hlsl"}, values);
    };
    CHECK(shown({}) == "0 0 0 0.5");
    CHECK(shown({"Skinning"}) == "0.25 0.6 1 0.5");
    CHECK(shown({"Instancing"}) == "0.25 0.6 1 0.25");
    CHECK(shown({"Morphing"}) == "0.5 0 0 0.5");
    CHECK(shown({"Morphing", "Skinning"}) == "0.75 -0.8 1 0.5");
}

TEST_CASE("the demo bakes cleanly, and looks the same forward and deferred") {
    const TemporaryFolder demo(demoFiles());
    const Outcome built = build(demo, {"-Werror", "--permutations", "cover"});
    INFO(built.messages);
    REQUIRE(built.status == 0);

    constexpr std::uint32_t side = 64;
    render::DrawCall scene{.mesh = preview::meshOf(preview::Shape::Sphere),
                           .uniforms = preview::worldUniforms({.width = side, .height = side}),
                           .width = side,
                           .height = side};
    scene.uniforms["g_LightColor"] = {9, 8, 7, 1};
    scene.uniforms["g_LightPosition"] = {-2, 2, 2.5, 0.1};
    const auto pass = [&](const std::string& signature, const render::DrawCall& values) {
        return draw(demo, {"--only", "*@" + signature, "-DBaseColorMap", "-DNormalMap", "-DRim", "-DEroded"}, values);
    };
    for (const std::string mesh : {"", "-skinned"}) {
        const render::DrawResult forward = pass("forward" + mesh, scene), stored = pass("deferred" + mesh, scene);
        render::DrawCall lighting{.uniforms = scene.uniforms, .width = side, .height = side};
        for (std::size_t target = 0; const char* name : {"m_AlbedoMap", "m_SurfaceMap", "m_EmissionMap"})
            lighting.textures[name] = {stored.targets.at(target++).image, render::Texture::Filter::Nearest};
        lighting.textures["m_DepthMap"] = {stored.depth, render::Texture::Filter::Nearest};
        const render::DrawResult lit = draw(demo, {"--only", "MatDefs/Lighting.j3md"}, lighting);

        const render::Picture picture = pictureOf(forward.targets[0].image);
        CHECK(compare(picture, pictureOf(lit.targets[0].image), 0).largestDifference <= 2);
        CHECK(std::set(picture.pixels.begin(), picture.pixels.end()).size() > 1000);
        // The holes are in the shadow too.
        CHECK(pass("shadow" + mesh, scene).depth.texels == forward.depth.texels);
    }
}
