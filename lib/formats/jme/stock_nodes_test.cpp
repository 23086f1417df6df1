// Every definition under Common/MatDefs/ShaderNodes, drawn, against values worked out from the engine's formulas.
#include "base/strings.h"
#include "formats/jme/jme.h"
#include "harness/harness.h"
#include "testing/catch.h"

#include <fmt/format.h>

using namespace shaderbake;
using namespace shaderbake::testing;

namespace {

constexpr std::string_view stockFolder = "Common/MatDefs/ShaderNodes/";

struct StockCase {
    std::string file, name;
    /// `pin = GLSL` or `pin = MatParam.X`, separated by ';'.
    std::string inputs;
    /// A vec4 made from the outputs, as T_name.
    std::string shown, pixel;
};

// Scales by 2, 3 and 4, then moves by (10, 20, 30).
constexpr std::string_view matrix = "mat4(2.,0.,0.,0., 0.,3.,0.,0., 0.,0.,4.,0., 10.,20.,30.,1.)";

std::vector<StockCase> stockCases() {
    const std::string m(matrix), colors = "color1 = vec4(1.,2.,3.,4.); color2 = vec4(5.,6.,7.,8.)";
    const std::string bones = "boneMatrices = MatParam.Bones; boneWeight = vec4(.25,.75,0.,0.); boneIndex = "
                              "vec4(1.,0.,0.,0.); modelPosition = vec4(1.,1.,1.,2.)";
    return {
        {"Basic/AlphaDiscard", "AlphaDiscard", "alpha = .5; threshold = .5", "vec4(1.)", "-1 -1 -1 -1"},
        {"Basic/AlphaDiscard", "AlphaDiscard", "alpha = .51; threshold = .5", "vec4(1.)", "1 1 1 1"},
        {"Basic/AttributeToVarying", "AttributeToVarying",
         "floatVariable = 1.; vec2Variable = vec2(2.); vec3Variable = vec3(3.); vec4Variable = vec4(4.)",
         "vec4(T_floatVariable, T_vec2Variable.y, T_vec3Variable.z, T_vec4Variable.w)", "1 2 3 4"},
        {"Basic/ColorAdd", "ColorAdd", colors, "T_outColor", "6 8 10 12"},
        {"Basic/ColorMix", "ColorMix", colors + "; factor = .25", "T_outColor", "2 3 4 5"},
        {"Basic/ColorMix", "ColorMix", "color1 = vec4(0.)", "T_outColor", "0.5 0.5 0.5 0.5"},
        {"Basic/ColorMult", "ColorMult", colors, "T_outColor", "5 12 21 32"},
        {"Basic/ColorSplitter", "ColorSplitter", "color = vec4(1.,2.,3.,4.)", "vec4(T_alpha, T_blue, T_green, T_red)",
         "4 3 2 1"},
        {"Basic/ColorToGrey", "ColorToGrey", "color = vec4(1.,2.,4.,8.)", "vec4(T_grey)", "7 7 7 7"},
        {"Basic/ConstructColor", "ConstructColor", "red = 1.; green = 2.; blue = 3.; alpha = 4.", "T_outColor",
         "1 2 3 4"},
        {"Basic/Mat3Vec3Mult", "Mat3Vec3Mult", "matrix3 = mat3(1.,2.,3., 4.,5.,6., 7.,8.,9.); vector3 = vec3(1.,0.,2.)",
         "vec4(T_outVector3, 0.)", "15 18 21 0"},
        {"Basic/TextureFetch", "TextureFetch", "textureMap = MatParam.Map; texCoord = vec2(.75,.5)", "T_outColor",
         "0.5 0.25 2 1"},
        {"Basic/TransformPosition", "TransformPosition", "inputPosition = vec3(1.); transformsMatrix = " + m,
         "T_outPosition", "12 23 34 1"},
        {"Common/Billboard", "Billboard",
         "worldViewMatrix = " + m + "; projectionMatrix = mat4(2.); modelPosition = vec3(1.,2.,3.); scale = 5.",
         "T_projPosition", "30 60 90 2"},
        {"Common/CommonVert", "CommonVert",
         "modelPosition = vec3(1.); worldViewProjectionMatrix = " + m +
             "; texCoord1 = vec2(5.); texCoord2 = vec2(6.); vertColor = vec4(7.)",
         "vec4(T_projPosition.z, T_texCoord1.x, T_texCoord2.x, T_vertColor.x)", "34 5 6 7"},
        {"Common/DashedPattern", "Dashed", "texCoord = vec2(.8,0.); inColor = vec4(.5); size = .25", "T_outColor",
         "0.5 0.5 0.5 1"},
        {"Common/DashedPattern", "Dashed", "texCoord = vec2(.7,1.); inColor = vec4(.5); size = .25", "T_outColor",
         "0.5 0.5 0.5 0"},
        // Depth 25, times 10 pixels, over half of 100 pixels, over 5.
        {"Common/FixedScale", "FixedScale",
         "viewport = vec4(0.,20.,640.,120.); cameraDir = vec3(0.,0.,1.); cameraPos = vec3(0.,0.,5.); projectionMatrix "
         "= mat4(5.); worldMatrix = " +
             m,
         "vec4(T_scale)", "1 1 1 1"},
        {"Common/Unshaded", "Unshaded",
         "color = vec4(2.); matColor = vec4(3.); vertColor = vec4(5.); colorMap = MatParam.Map; texCoord = "
         "vec2(.75,.5)",
         "T_color", "15 7.5 60 30"},
        {"Common/Unshaded", "Unshaded", "color = vec4(2.)", "T_color", "2 2 2 2"},
        {"Common/texCoord", "TexCoord",
         "texCoord = vec2(1.); texCoord2 = vec2(2.); texCoord5 = vec2(5.); texCoord8 = vec2(8.)",
         "vec4(T_texCoord.x, T_texCoord2.x, T_texCoord5.x, T_texCoord8.x)", "1 2 5 8"},
        {"Environment/envMapping", "EnvMapping", "refVec = vec3(0.,-1.,0.); cubeMap = MatParam.Cube", "T_color",
         "3 0 0 1"},
        // The ray (3, 0, 4) / 5, off a surface that faces z.
        {"Environment/reflect", "Reflect",
         "position = vec3(1.); normal = vec3(0.,0.,1.); camPosition = vec3(9.,23.,30.); worldMatrix = " + m,
         "vec4(T_refVec, 0.)", "0.6 0 -0.8 0"},
        // e to the -(34 / 68) squared.
        {"Fog/Fog", "FogFactor", "modelPosition = vec4(1.); fogDensity = 1. / 68.; modelViewMatrix = " + m,
         "vec4(T_fogFactor)", "0.7788 0.7788 0.7788 0.7788"},
        {"Fog/Fog", "FogOutput", "fogFactor = .25; fogColor = vec4(4.); color = vec4(8.)", "T_color", "5 5 5 5"},
        // Bone 0 is the identity; bone 1 scales x by 5 and moves y by 8.
        {"HardwareSkinning/HardwareSkinning", "BasicGPUSkinning", bones, "T_modModelPosition", "2 3 1 1"},
        {"HardwareSkinning/HardwareSkinning", "FullGPUSkinning",
         bones + "; modelNormal = vec3(1.); modelTangent = vec3(3.)",
         "vec4(T_modModelPosition.yw, T_modModelNormal.y, T_modModelTangent.x)", "5 2 1 6"},
        {"LightMapping/LightMapping", "LightMapping",
         "texCoord = vec2(.75,.5); lightMap = MatParam.Map; color = vec4(4.)", "T_color", "2 1 8 4"},
        {"Math/AddVec2", "AddVec2", "coord1 = vec2(1.,2.); coord2 = vec2(3.,5.)", "T_outCoord.xyxy", "4 7 4 7"},
        {"Math/ConstructVec2", "ConstructVec2", "x = 1.; y = 2.", "T_outVec.xyxy", "1 2 1 2"},
        {"Math/ConstructVec3", "ConstructVec3", "x = 1.; y = 2.; z = 3.", "T_outVec.xyzz", "1 2 3 3"},
        {"Math/Mult", "Mult", "float1 = 3.; float2 = 5.", "vec4(T_outFloat)", "15 15 15 15"},
        {"Math/MultVec2", "MultVec2", "coord1 = vec2(1.,2.); coord2 = vec2(3.,5.)", "T_outCoord.xyxy", "3 10 3 10"},
        {"Math/MultVec3", "MultVec3", "pos1 = vec3(1.,2.,3.); pos2 = vec3(4.,5.,6.)", "T_outPos.xyzz", "4 10 18 18"},
        {"Math/OneMinus", "OneMinus", "value = .25", "vec4(T_outFloat)", "0.75 0.75 0.75 0.75"},
        {"Math/Pow", "Pow", "value = 2.; factor = 3.", "vec4(T_outFloat)", "8 8 8 8"},
        // The pixel is at (0.5, 0.5): 5 pixels from the start is in a gap, and 9 in the second dash.
        {"Misc/Dashed", "Dashed", "inColor = vec4(.5); startPos = vec4(0.); resolution = vec2(11.,1.)", "T_outColor",
         "-1 -1 -1 -1"},
        {"Misc/Dashed", "Dashed", "inColor = vec4(.5); startPos = vec4(0.); resolution = vec2(19.,1.)", "T_outColor",
         "0.5 0.5 0.5 0.5"},
        {"Misc/PerspectiveDivide", "PerspectiveDivide", "inVec = vec4(2.,4.,6.,2.)", "T_outVec", "1 2 3 1"},
        // 0.8 of the way from 0.3 c to min(4 c, 1).
        {"Misc/fakeLighting", "FakeLighting", "inColor = vec4(.1,.2,.5,1.); normal = vec3(3.,0.,4.)", "T_outColor",
         "0.326 0.652 0.83 0.86"},
    };
}

std::vector<graph::Definition> stockDefinitions(MemoryAssets& library) {
    std::vector<std::string> files;
    for (const std::string& file : library.library->files())
        if (file.starts_with(stockFolder) && file.ends_with(".j3sn"))
            files.push_back(file);
    Diagnostics diagnostics;
    return jme::describeNodes(library.assets, files, diagnostics);
}

Files packFor(const StockCase& test, bool inVertexStage) {
    std::string mappings;
    for (const std::string_view input : split(test.inputs, ';')) {
        const std::string_view value = trim(input.substr(input.find('=') + 1));
        mappings += value.starts_with("MatParam") ? fmt::format("{};", input)
                                                  : fmt::format("{}= %%{}%%;", input.substr(0, input.find('=')), value);
    }
    const std::string tested = node("T", fmt::format("{} : {}{}.j3sn", test.name, stockFolder, test.file), mappings);
    const std::string show = node("Show", "ColorMult : Common/MatDefs/ShaderNodes/Basic/ColorMult.j3sn",
                                  "color1 = %%" + test.shown + "%%", "Global.color = outColor");
    return {{"M.j3md", nodeMaterial("Texture2D Map; TextureCubeMap Cube; Int NumberOfBones : 2; Matrix4Array Bones",
                                    (inVertexStage ? "" : tested) + show, inVertexStage ? tested : "")}};
}

render::DrawCall stockValues() {
    render::Image cube = render::Image::filled(1, 1, {}, 6);
    for (std::size_t face = 0; face < 6; ++face)
        cube.at(0, 0, face) = {static_cast<double>(face), 0, 0, 1};
    constexpr auto nearest = render::Texture::Filter::Nearest;
    return {
        .uniforms = {{"m_Bones", {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1,
                                  5, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 8, 0, 1}}},
        .textures = {{"m_Map", {{2, 1, 1, {{9, 9, 9, 9}, {0.5, 0.25, 2, 1}}}, nearest}}, {"m_Cube", {cube, nearest}}}};
}

} // namespace

TEST_CASE("all 35 stock nodes are documented, draw what the engine's do, and bake for every target") {
    MemoryAssets library({});
    const std::vector<graph::Definition> definitions = stockDefinitions(library);
    REQUIRE(definitions.size() == 35);
    for (const graph::Definition& definition : definitions) {
        INFO(definition.path << " " << definition.name);
        CHECK_FALSE(definition.documentation.empty());
        for (const graph::Pin& pin : definition.pins)
            CHECK(std::pair(pin.isInput, pin.isOutput) ==
                  std::pair(!pin.inputDescription.empty(), !pin.outputDescription.empty()));

        int drawn = 0;
        for (const StockCase& test : stockCases()) {
            if (test.name != definition.name || fmt::format("{}{}.j3sn", stockFolder, test.file) != definition.path)
                continue;
            const Files files = packFor(test, definition.stage == Stage::Vertex);
            CHECK(drawPixel(files, {"-t", "spirv,msl,hlsl,glsl", "--glsl-version", "100es"}, stockValues()) ==
                  test.pixel);
            ++drawn;
        }
        CHECK(drawn > 0);
    }
}
