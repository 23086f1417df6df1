// What the tests that draw share.
#pragma once

#include "render/device.h"
#include "testing/catch.h"
#include "testing/prerequisites.h"
#include "testing/support.h"

namespace shaderbake::render {

/// One for all the tests, since starting it costs more than a draw.
inline Device& testDevice() {
    static Device& device = *testing::openOrSkip([] { return new Device({.preferCpu = true, .validate = true}); });
    return device;
}

inline void requireValid() {
    const auto messages = testDevice().takeValidationMessages();
    CAPTURE(messages);
    REQUIRE(messages.empty());
}

inline DrawResult drawn(const DrawCall& call) {
    DrawResult result = testDevice().draw(call);
    requireValid();
    return result;
}

inline Vec4 pixelOf(const DrawCall& call) {
    return drawn(call).targets.at(0).image.at(0, 0);
}

/// `name` is a file in test_shaders/, whose extension gives the stage.
inline Shader testShader(const std::string& name, Reflection reflection) {
    const std::map<std::string, glsl::Stage> stages{{".vert", glsl::Stage::Vertex},
                                                    {".tesc", glsl::Stage::TessControl},
                                                    {".tese", glsl::Stage::TessEvaluation},
                                                    {".geom", glsl::Stage::Geometry},
                                                    {".frag", glsl::Stage::Fragment}};
    return {stages.at(fs::path(name).extension().string()),
            readFile(fs::path(SHADERBAKE_TEST_SHADERS) / (name + ".spv")).value(), "main", std::move(reflection)};
}

inline Resource gatheredBlock(std::uint32_t binding, std::uint32_t size) {
    return {.kind = Resource::Kind::UniformBlock, .binding = binding, .size = size};
}

/// `fragment` over the whole viewport.
inline DrawCall screenCall(Shader fragment) {
    const Reflection plain{.inputs = {{"inPosition", "vec4", 0}, {"inTexCoord", "vec2", 1}},
                           .uniforms = {{"g_WorldViewProjectionMatrix", "mat4", worldBinding, 0, 0, 0, 16}},
                           .resources = {gatheredBlock(worldBinding, 64)}};
    const Mesh screen{
        {{"inPosition", {3, {-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0}}}, {"inTexCoord", {2, {0, 0, 1, 0, 0, 1, 1, 1}}}},
        {0, 1, 3, 0, 3, 2}};
    return {.shaders = {testShader("plain.vert", plain), std::move(fragment)}, .mesh = screen};
}

/// Writes m_Color, and discards where u is past m_Edge.
inline DrawCall colourCall(const Vec4& colour) {
    DrawCall call = screenCall(
        testShader("colour.frag", {.outputs = {{"colour", "vec4"}},
                                   .uniforms = {{"m_Color", "vec4", 1, 0}, {"m_Edge", "float", 1, 16, 0, 0, 0, "2.0"}},
                                   .resources = {gatheredBlock(materialBinding, 32)}}));
    call.uniforms["m_Color"].assign(colour.begin(), colour.end());
    return call;
}

} // namespace shaderbake::render
