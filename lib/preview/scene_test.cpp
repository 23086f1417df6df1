#include "preview/contact_sheet.h"
#include "preview/geometry.h"
#include "preview/scene.h"
#include "preview/stand_ins.h"
#include "render/drawing_test.h"

namespace shaderbake::preview {
namespace {

using namespace render;

Vec3 vectorAt(const std::vector<double>& numbers, std::size_t at) {
    return {numbers.at(at), numbers.at(at + 1), numbers.at(at + 2)};
}

TEST_CASE("each shape faces outwards, with tangents along u and binormals along v") {
    for (const char* name : {"sphere", "cube", "quad", "screen", "filter"}) {
        INFO(name);
        Mesh mesh = meshOf(parseShape(name).value());
        REQUIRE(mesh.indices.size() >= 6);
        const auto at = [&](const char* attribute, std::size_t corner) {
            const Attribute& found = mesh.attributes.at(attribute);
            return vectorAt(found.values, std::size_t{mesh.indices[corner]} * found.components);
        };
        const auto& uv = mesh.attributes["inTexCoord8"].values;
        std::size_t wrong = 0;
        for (std::size_t corner = 0; corner < mesh.indices.size(); corner += 3) {
            const Vec3 first = at("inPosition", corner + 1) + -at("inPosition", corner);
            const Vec3 second = at("inPosition", corner + 2) + -at("inPosition", corner);
            const std::size_t from = mesh.indices[corner], to = mesh.indices[corner + 1];
            wrong += dot(cross(first, second), at("inNormal", corner)) < -1e-12;
            wrong += dot(first, at("inTangent", corner)) * (uv[to * 2] - uv[from * 2]) < -1e-12;
            wrong += dot(first, at("inBinormal", corner)) * (uv[to * 2 + 1] - uv[from * 2 + 1]) < -1e-12;
        }
        CHECK(wrong == 0);
    }
    CHECK_FALSE(parseShape("teapot"));
}

TEST_CASE("the world parameters agree with each other") {
    UniformValues world = worldUniforms({.shape = Shape::Cube, .width = 300, .height = 200});
    for (const std::string name :
         {"World", "View", "Projection", "WorldView", "ViewProjection", "WorldViewProjection"}) {
        const auto &matrix = world.at("g_" + name + "Matrix"), &inverse = world.at("g_" + name + "MatrixInverse");
        for (std::size_t at = 0; at < 16; ++at) {
            double sum = 0;
            for (std::size_t k = 0; k < 4; ++k)
                sum += matrix[k * 4 + at % 4] * inverse[at / 4 * 4 + k];
            CHECK(sum == Approx(at % 5 == 0 ? 1 : 0).margin(1e-12));
        }
    }
    CHECK(world["g_ViewMatrixInverse"][12] == Approx(world["g_CameraPosition"][0]));

    // The key light is in world space for multi-pass and image-based lighting, and in view space for single-pass.
    const Vec3 key = vectorAt(world["g_LightPosition"], 0);
    const auto& toView = world["g_NormalMatrix"];
    const Vec3 inView = vectorAt(toView, 0) * key.x + vectorAt(toView, 3) * key.y + vectorAt(toView, 6) * key.z;
    CHECK(dot(inView, vectorAt(world["g_LightData"], 4)) == Approx(1));
    world = worldUniforms({.shape = Shape::Cube, .lightMode = "SinglePassAndImageBased"});
    CHECK(dot(key, vectorAt(world["g_LightData"], 4)) == Approx(1));
}

TEST_CASE("the camera sees a round sphere at the right depth") {
    const DrawCall call = inScene({.shaders = colourCall({}).shaders}, {.width = 61, .height = 41});
    const Image depth = drawn(call).depth;
    const double distance = -call.uniforms.at("g_ViewMatrix")[14] - 1;
    const double near = call.uniforms.at("g_FrustumNearFar")[0], far = call.uniforms.at("g_FrustumNearFar")[1];
    CHECK(depth.at(30, 20)[0] == Approx(far / (far - near) * (1 - near / distance)).margin(1e-3));
    for (const std::size_t reach : {15U, 19U}) {
        CHECK((depth.at(30 + reach, 20)[0] < 1) == (reach == 15));
        CHECK((depth.at(30, 20 + reach)[0] < 1) == (reach == 15));
    }
}

TEST_CASE("given values win over initialisers, and those over stand-ins") {
    DrawCall call = colourCall({0, 0, 1, 1});
    const Scene screen{.shape = Shape::Screen, .width = 1, .height = 1};
    CHECK(pixelOf(inScene(call, screen)) == Vec4{0, 0, 1, 1});
    call.uniforms.clear();
    CHECK(pixelOf(inScene(call, screen))[0] == 1);
    call.shaders[1].reflection.uniforms[0].initial = "vec4(0.25)";
    CHECK(pixelOf(inScene(call, screen)) == Vec4{0.25, 0.25, 0.25, 0.25});
}

TEST_CASE("a scene has stand-ins for the attributes and textures that are not given") {
    DrawCall call = colourCall({});
    call.shaders[0].reflection.inputs.push_back({"inScale", "float", 2});
    call.shaders[1].reflection.resources.push_back({"m_NormalMap", Resource::Kind::Texture, "sampler2D", 2});
    call.shaders[1].reflection.resources.push_back({"m_Given", Resource::Kind::Texture, "sampler2D", 3});
    call.textures["m_Given"] = {Image::filled(1, 1, {7})};
    call = inScene(call, {});
    CHECK(call.mesh.attributes.at("inScale").values == std::vector<double>{1, 1, 1, 1});
    CHECK(call.textures.at("m_NormalMap").image.texels == standInTexture("m_NormalMap", {}).image.texels);
    CHECK(call.textures.at("m_Given").image.texels == std::vector<Vec4>{{7}});
}

TEST_CASE("stand-ins suit their names") {
    CHECK(standInUniform({"m_Shininess", "float"}) == std::vector<double>{32});
    CHECK(standInUniform({"m_NormalScale", "vec3"}) == std::vector<double>{1, 1, 1});
    CHECK(standInUniform({"m_MorphWeights", "float", 1, 0, 2}) == std::vector<double>{0, 0});
    CHECK(standInUniform({"m_BoneMatrices", "mat4", 1, 0, 2}).empty());
    for (const Vec4& texel : standInTexture("m_NormalMap", {}).image.texels) {
        const Vec3 normal{texel[0] * 2 - 1, texel[1] * 2 - 1, texel[2] * 2 - 1};
        if (normal.z < 0.8 || std::abs(dot(normal, normal) - 1) > 1e-9)
            FAIL("a texel is not a gentle unit normal");
    }
    const Image sky = standInTexture("m_EnvMap", SamplerType::parse("samplerCube").value()).image;
    CHECK(sky.at(0, 0, 2)[2] > 2 * sky.at(0, 0, 3)[2]);
}

TEST_CASE("a preview shows alpha once, discards, and smooth edges") {
    const Scene scene{.shape = Shape::Screen, .width = 2, .height = 1, .supersampling = 2};
    DrawCall call = colourCall({1, 1, 1, 1});
    call.uniforms["m_Edge"] = {-1};
    const Picture bare = drawInScene(testDevice(), call, scene);
    const double halfWhite = (bare.at(0, 0)[0] + 255) / 2.0;

    call.uniforms["m_Edge"] = {0.25};
    const Picture edge = drawInScene(testDevice(), call, scene);
    CHECK(edge.at(0, 0)[0] == Approx(halfWhite).margin(1));
    CHECK(edge.at(1, 0) == bare.at(1, 0));

    call = colourCall({1, 1, 1, 0.5});
    for (const char* blend : {"Off", "Alpha"}) {
        call.renderState["Blend"] = blend;
        CHECK(drawInScene(testDevice(), call, scene, "colour").at(0, 0)[0] == Approx(halfWhite).margin(1));
    }
    CHECK_THROWS_WITH(drawInScene(testDevice(), call, scene, "x"), "there is no target 'x'; the shader writes colour");

    call.shaders.pop_back();
    CHECK(drawInScene(testDevice(), call, scene).at(0, 0) == Rgba{255, 255, 255, 255});
    requireValid();
}

TEST_CASE("a contact sheet shows every tile, and wraps and cuts labels") {
    constexpr Rgba red{255, 0, 0, 255};
    const auto sheetOf = [&](const std::string& label) {
        return contactSheet(std::vector(3, Tile{Picture::filled(20, 30, red), label}), "Title", 2);
    };
    CHECK(std::ranges::count(sheetOf("a").pixels, red) == 3L * 20 * 30);
    CHECK(sheetOf("a").height < sheetOf("a label that is too long for one line").height);
    CHECK(sheetOf(std::string(5000, 'x')).height == sheetOf("1\n2\n3\n4\n5\n6").height);
    CHECK(sheetOf("\x01") == sheetOf("?"));
    CHECK(contactSheet({}).width > 0);

    std::set<std::vector<Rgba>> glyphs;
    for (char character = '!'; character <= '~'; ++character)
        glyphs.insert(contactSheet(std::vector{Tile{.label = {character}}}).pixels);
    CHECK(glyphs.size() == 94);
}

} // namespace
} // namespace shaderbake::preview
