#include "render/drawing_test.h"

namespace shaderbake::render {
namespace {

using State = std::map<std::string, std::string>;

DrawCall targetsCall() {
    DrawCall call = screenCall(testShader(
        "targets.frag", {.outputs = {{"pairs", "ivec2", 3, 2}, {"place", "vec4", 0}, {"words", "uvec4", 2}}}));
    call.width = 2;
    call.height = 4;
    return call;
}

DrawCall uniformsCall() {
    return screenCall(
        testShader("uniforms.frag", {.outputs = {{"floats", "vec4", 0, 5}, {"ints", "ivec4", 5}, {"uints", "uvec4", 6}},
                                     .uniforms = {{"f", "float", 1, 0, 0, 0, 0, "-2.5e-1"},
                                                  {"i", "int", 1, 4, 0, 0, 0, "2 + 3"},
                                                  {"u", "uint", 1, 8, 0, 0, 0, "9u"},
                                                  {"b", "bool", 1, 12, 0, 0, 0, "true"},
                                                  {"v", "vec3", 1, 16, 0, 0, 0, "vec3(vec2(0.5), 3.)"},
                                                  {"iv", "ivec2", 1, 32, 0, 0, 0, "max(1, 2)"},
                                                  {"bv", "bvec2", 1, 40},
                                                  {"fs", "float", 1, 48, 3, 16, 0, "float[3](1.0, 2.0, 4.0)"},
                                                  {"m", "mat3", 1, 96, 0, 0, 16, "mat3(2.0)"},
                                                  {"ms", "mat2x3", 1, 144, 2, 32, 16}},
                                     .resources = {gatheredBlock(materialBinding, 208),
                                                   {"Own", Resource::Kind::UniformBlock, "", 4},
                                                   {"Storage", Resource::Kind::StorageBuffer, "", 5}}}));
}

DrawCall texturesCall() {
    Reflection reflection{.outputs = {{"seen", "vec4", 0, 4}, {"word", "uvec4", 4}}};
    const char* samplers[][2] = {{"plane", "sampler2D"},       {"line", "sampler1D"},   {"volume", "sampler3D"},
                                 {"layers", "sampler2DArray"}, {"cube", "samplerCube"}, {"shadow", "sampler2DShadow"},
                                 {"words", "usampler2D"},      {"several", "sampler2D"}};
    std::uint32_t binding = 2;
    for (const auto& [name, type] : samplers)
        reflection.resources.push_back({name, Resource::Kind::Texture, type, binding++});
    reflection.resources.back().arraySize = 3;
    return screenCall(testShader("textures.frag", reflection));
}

std::vector<Vec4> firstPixels(const DrawCall& call) {
    std::vector<Vec4> pixels;
    for (const Target& target : drawn(call).targets)
        pixels.push_back(target.image.at(0, 0));
    return pixels;
}

TEST_CASE("up is up for positions, gl_FragCoord and derivatives, and integer targets are exact") {
    DrawCall call = targetsCall();
    call.clear = {-1, -1, -1, -1};
    const auto targets = drawn(call).targets;
    REQUIRE(targets.size() == 4);
    CHECK(targets[0].image.at(0, 0) == Vec4{0.25, 0.125, 0.5, 0.25});
    CHECK(targets[0].image.at(1, 3) == Vec4{0.75, 0.875, 3.5, 0.25});
    CHECK(targets[1].image.at(1, 2) == Vec4{0xffffffff, 0x80000001, 1, 2});
    CHECK(targets[2].image.at(0, 0) == Vec4{-2147483647, 16777217, -1, -1});
    CHECK(targets[3].name == "pairs[1]");
    CHECK(targets[3].image.at(0, 0) == Vec4{1, 7, -1, -1});
}

TEST_CASE("a discard leaves the clear colour and depth") {
    DrawCall call = colourCall({2, -3, 0.5, 1});
    call.width = 2;
    call.clear = {-1, -1, -1, -1};
    call.uniforms["m_Edge"] = {0.5};
    const DrawResult result = drawn(call);
    CHECK(result.targets[0].image.texels == std::vector<Vec4>{{2, -3, 0.5, 1}, call.clear});
    CHECK(result.depth.at(0, 0)[0] == 0);
    CHECK(result.depth.at(1, 0)[0] == 1);
}

TEST_CASE("render state decides what is drawn") {
    struct Case {
        State state;
        bool clockwise, paints;
        double depth;
    };
    const Case cases[] = {
        {{}, false, true, 0.5},
        {{}, true, false, 1},
        {{{"FaceCull", "Front"}}, false, false, 1},
        {{{"FaceCull", "Front"}}, true, true, 0.5},
        {{{"FaceCull", "Off"}, {"PointSprite", "On"}}, true, true, 0.5},
        {{{"FaceCull", "FrontAndBack"}}, false, false, 1},
        {{{"DepthWrite", "Off"}}, false, true, 1},
        {{{"DepthFunc", "Greater"}}, false, false, 1},
        {{{"DepthFunc", "NotEqual"}}, false, true, 0.5},
        {{{"DepthFunc", "Never"}, {"DepthTest", "Off"}}, false, true, 1},
        {{{"ColorWrite", "Off"}}, false, false, 0.5},
    };
    for (const auto& [state, clockwise, paints, depth] : cases) {
        INFO((state.empty() ? "defaults" : state.begin()->first + " " + state.begin()->second));
        DrawCall call = colourCall({1, 1, 1, 1});
        call.mesh = {{{"inPosition", {3, {-1, -1, 0.5, 3, -1, 0.5, -1, 3, 0.5}}}}, {0, 1, 2}};
        if (clockwise)
            call.mesh.indices = {0, 2, 1};
        call.renderState = state;
        const DrawResult result = drawn(call);
        CHECK(result.targets[0].image.at(0, 0)[0] == (paints ? 1 : 0));
        CHECK(result.depth.at(0, 0)[0] == depth);
    }
}

TEST_CASE("wireframes, line width and polygon offset") {
    DrawCall call = colourCall({1, 1, 1, 1});
    call.width = call.height = 16;
    call.renderState = {{"Wireframe", "On"}};
    const Image thin = drawn(call).targets[0].image;
    CHECK(thin.at(8, 8)[0] == 1);
    CHECK(thin.at(8, 6)[0] == 0);
    call.renderState["LineWidth"] = "6";
    CHECK(drawn(call).targets[0].image.at(8, 6)[0] == 1);

    // Depth climbs by 1/32 a pixel, so that a factor of 2 moves it by 1/16.
    call.uniforms["g_WorldViewProjectionMatrix"] = {1, 0, 0.25, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0.5, 1};
    call.renderState = {{"PolyOffset", "2 0"}};
    CHECK(drawn(call).depth.at(0, 0)[0] == Approx(0.25 + 1.0 / 64 + 1.0 / 16));
}

TEST_CASE("blend modes and equations") {
    // Red and alpha, of source s and a over destination d and b.
    constexpr double s = 0.75, a = 0.25, d = 0.375, b = 0.5;
    const std::tuple<State, double, double> cases[] = {
        {{{"Blend", "Off"}}, s, a},
        {{{"Blend", "Additive"}}, s + d, a + b},
        {{{"Blend", "Additive"}, {"BlendEquation", "Min"}}, s + d, a + b},
        {{{"Blend", "PremultAlpha"}}, s + d * (1 - a), a + b * (1 - a)},
        {{{"Blend", "AlphaAdditive"}}, s * a + d, a * a + b},
        {{{"Blend", "Color"}}, s + d * (1 - s), a + b * (1 - a)},
        {{{"Blend", "Alpha"}}, s * a + d * (1 - a), a * a + b * (1 - a)},
        {{{"Blend", "AlphaSumA"}}, s * a + d * (1 - a), a + b},
        {{{"Blend", "Modulate"}}, s * d, a * b},
        {{{"Blend", "ModulateX2"}}, 2 * s * d, 2 * a * b},
        {{{"Blend", "Screen"}}, 1 - (1 - s) * (1 - d), 1 - (1 - a) * (1 - b)},
        {{{"Blend", "Exclusion"}}, s + d - 2 * s * d, a + b - 2 * a * b},
        {{{"Blend", "Custom"}, {"BlendEquation", "Subtract"}}, s - d, a - b},
        {{{"Blend", "Custom"}, {"BlendEquation", "ReverseSubtract"}, {"BlendEquationAlpha", "Add"}}, d - s, a + b},
        {{{"Blend", "Custom"}, {"BlendEquation", "Min"}, {"BlendEquationAlpha", "Max"}}, d, b},
    };
    DrawCall call = colourCall({s, s, s, a});
    call.clear = {d, d, d, b};
    for (const auto& [state, red, alpha] : cases) {
        INFO(state.at("Blend"));
        call.renderState = state;
        CHECK(pixelOf(call) == Vec4{red, red, red, alpha});
    }
}

TEST_CASE("uniforms of every type land at their offsets and strides") {
    DrawCall call = uniformsCall();
    call.uniforms = {{"f", {0.5}},      {"i", {-7}},
                     {"u", {4e9 + 1}},  {"b", {0}},
                     {"v", {1, 2, 3}},  {"iv", {-16777217, 5}},
                     {"bv", {0, 0.5}},  {"m", {1, 2, 3, 4, 5, 6, 7, 8, 9}},
                     {"fs", {6, 7, 8}}, {"ms", {1, 2, 3, 4, 5, 6, 6, 5, 4, 3, 2, 1}}};
    CHECK(firstPixels(call) == std::vector<Vec4>{{1, 2, 3, 0.5},
                                                 {6, 7, 8, 0},
                                                 {741, 852, 963, 0},
                                                 {41, 52, 63, 0},
                                                 {36, 25, 14, 0},
                                                 {-7, -16777217, 5, 0},
                                                 {4e9 + 1, 0, 0, 1}});
}

TEST_CASE("a uniform that is not given is its plain initialiser, the identity or zero") {
    CHECK(firstPixels(uniformsCall()) ==
          std::vector<Vec4>{
              {0.5, 0.5, 3, -0.25}, {1, 2, 4, 0}, {2, 20, 200, 0}, {1, 10, 0, 0}, {1, 10, 0, 0}, {}, {9, 1, 0, 0}});
}

TEST_CASE("attributes take the reflected type, and missing ones a constant") {
    DrawCall call{.shaders = {testShader("attributes.vert", {.inputs = {{"inColor", "vec4", 9},
                                                                        {"inPosition", "vec4", 0},
                                                                        {"inPair", "ivec2", 1},
                                                                        {"inWord", "uint", 2},
                                                                        {"inMatrix", "mat4", 3}}}),
                              testShader("attributes.frag", {.outputs = {{"shown", "vec4", 0, 3}}})},
                  .mesh = {{{"inPosition", {2, {-1, -1, 3, -1, -1, 3}}}}, {0, 1, 2}}};
    CHECK(firstPixels(call) == std::vector<Vec4>{{}, {1, 10, 100, 1000}, {0, 0, 0, 1}});

    call.mesh.attributes["inPair"] = {3, {-4, 5, 99, 0, 0, 0, 0, 0, 0}};
    call.mesh.attributes["inWord"] = Attribute::constant({0xffff0003});
    call.mesh.attributes["inMatrix"] = Attribute::constant({1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2, 3, 4, 5, 6});
    call.mesh.attributes["inColor"] = Attribute::constant({0.5});
    CHECK(firstPixels(call) == std::vector<Vec4>{{-4, 5, 65535, 3}, {3951, 4062, 5173, 6284}, {0.5, 0, 0, 1}});
}

TEST_CASE("textures of every kind are bound by name") {
    const Image counted{1, 1, 6, {{10}, {11}, {12}, {13}, {14}, {15}}};
    DrawCall call = texturesCall();
    call.textures = {{"plane", {{2, 1, 1, {{2, 0, 0, 1}, {4, 8, 0, 1}}}}},
                     {"line", {{2, 1, 1, {{1}, {5}}}}},
                     {"volume", {{1, 1, 4, {{20}, {21}, {22}, {23}}}}},
                     {"layers", {counted}},
                     {"cube", {counted}},
                     {"shadow", {Image::filled(1, 1, {0.5})}},
                     {"several", {Image::filled(1, 1, {6})}},
                     {"several[1]", {Image::filled(1, 1, {7})}}};
    CHECK(firstPixels(call) == std::vector<Vec4>{{3, 4, 0, 1}, {5, 22, 11, 13}, {1, 0, 2, 0}, {6, 7, 6, 0}, {}});

    call.textures["plane"].wrap = Texture::Wrap::Clamp;
    call.textures.erase("shadow");
    CHECK(firstPixels(call)[2] == Vec4{1, 1, 4, 0});
}

TEST_CASE("targets and pictures go back in as textures the right way up") {
    DrawCall call = texturesCall();
    call.width = 2;
    call.height = 4;
    const Image words = drawn(targetsCall()).targets[1].image;
    const Picture redOverBlue{1, 2, {{255, 0, 0, 255}, {0, 0, 255, 255}}};
    call.textures = {{"words", {words}}, {"plane", {imageOf(redOverBlue), Texture::Filter::Nearest}}};
    const auto targets = drawn(call).targets;
    CHECK(targets[4].image.texels == words.texels);
    CHECK(targets[0].image.at(0, 1) == Vec4{0, 0, 1, 1});
    CHECK(pictureOf(targets[0].image).at(0, 1) == Rgba{255, 0, 0, 255});
}

TEST_CASE("tessellation and geometry stages run, and keep the winding") {
    DrawCall call = colourCall({1, 0, 0, 0});
    call.width = call.height = 2;
    for (const char* name : {"pass.tesc", "left_half.tese", "top_half.geom"})
        call.shaders.push_back(testShader(name, {}));
    CHECK(drawn(call).targets[0].image.texels == std::vector<Vec4>{{}, {}, {1}, {}});
}

TEST_CASE("what cannot be drawn is refused, and the device carries on") {
    Device& device = testDevice();
    const auto refused = [&](const char* message, auto&& spoil) {
        DrawCall call = texturesCall();
        spoil(call);
        CHECK_THROWS_MATCHES(device.draw(call), DrawError, Catch::Message(message));
    };
    refused("cannot draw 0x1 pixels: each side must be from 1 to 4096", [](DrawCall& call) { call.width = 0; });
    refused("a draw cannot have two fragment stages", [](DrawCall& call) { call.shaders.push_back(call.shaders[1]); });
    refused("the vertex stage is not SPIR-V", [](DrawCall& call) { call.shaders[0].spirv = "void main() {}"; });
    refused("render state DepthTest cannot be 'on'; it takes On, Off",
            [](DrawCall& call) { call.renderState["DepthTest"] = "on"; });
    refused("render state PolyOffset cannot be '1'; it takes 2 numbers",
            [](DrawCall& call) { call.renderState["PolyOffset"] = "1"; });
    refused("image 'cube' is 0x0x1 but has 0 texels", [](DrawCall& call) { call.textures["cube"] = {}; });
    refused("attribute 'inPosition' has 12 numbers, too few for 5 vertices",
            [](DrawCall& call) { call.mesh.indices[0] = 4; });
    refused("cannot draw with 'plane': its type, sampler2DMS, is not supported",
            [](DrawCall& call) { call.shaders[1].reflection.resources[0].type = "sampler2DMS"; });
    refused("uniform 'g_WorldViewProjectionMatrix' lies outside its block",
            [](DrawCall& call) { call.shaders[0].reflection.resources[0].size = 48; });
    refused("the fragment stage reads vec3 normal where the one before writes vec2 uv", [](DrawCall& call) {
        call.shaders[0].reflection.outputs = {{"uv", "vec2"}};
        call.shaders[1].reflection.inputs = {{"normal", "vec3"}};
    });
    refused("'plane' and 'line' differ, but share binding 2",
            [](DrawCall& call) { call.shaders[1].reflection.resources[1].binding = 2; });
    CHECK(pixelOf(colourCall({1, 2, 3, 4})) == Vec4{1, 2, 3, 4});
}

TEST_CASE("the validation layer is heard") {
    DrawCall call = colourCall({});
    call.shaders[1].reflection.outputs[0].type = "uvec4";
    testDevice().draw(call);
    CHECK_FALSE(testDevice().takeValidationMessages().empty());
}

TEST_CASE("with no loader, the error says what to install") {
    const testing::TemporaryFolder folder;
    CHECK_THROWS_WITH(Device({.loader = folder / "libvulkan.so.1"}),
                      Catch::Contains("install libvulkan1 and mesa-vulkan-drivers"));
}

} // namespace
} // namespace shaderbake::render
