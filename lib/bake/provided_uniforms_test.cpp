#include "harness/harness.h"
#include "testing/catch.h"

namespace shaderbake {
namespace {

using Catch::Contains;

std::string warningsOf(const std::string& fragment, const std::string& vertex = "") {
    const testing::Outcome result = testing::check(testing::classicPack(
        "Color Color; Texture2D Map; TextureCubeMap Sky; Float Scale1; Float Gain", "", fragment, vertex));
    INFO(result.all());
    CHECK(result.status == 0);
    return result.messages;
}

std::string warningsOfReading(const std::string& declarations, const std::string& value) {
    return warningsOf(declarations + "\nvoid main() { gl_FragColor = vec4(" + value + "); }");
}

TEST_CASE("A slip in a uniform's name is a warning, with the name that was meant") {
    CHECK_THAT(warningsOfReading("uniform vec4 m_Colour;", "m_Colour"),
               Contains("no parameter feeds 'm_Colour'") && Contains("did you mean 'm_Color'?"));
    CHECK_THAT(warningsOfReading("uniform vec4 g_Color;", "g_Color"), Contains("did you mean 'm_Color'?"));
    CHECK_THAT(warningsOfReading("uniform float g_time;", "g_time"), Contains("did you mean 'g_Time'?"));
    CHECK_THAT(warningsOfReading("uniform sampler2D m_map;", "texture2D(m_map, vec2(0.0))"),
               Contains("did you mean 'm_Map'?"));
}

TEST_CASE("A uniform that may be unset on purpose is no warning") {
    CHECK(warningsOfReading("uniform vec4 m_Colour = vec4(1.0);", "m_Colour").empty());
    CHECK(warningsOfReading("uniform vec4 m_Colour;", "1.0").empty());
    CHECK(warningsOfReading("uniform float m_Wetness;", "m_Wetness").empty());
    CHECK(warningsOfReading("uniform vec4 g_LightColumn;", "g_LightColumn").empty());
    CHECK(warningsOfReading("uniform float m_Scale2;", "m_Scale2").empty());
    CHECK(warningsOfReading("uniform float m_Gain, m_Gains;", "m_Gain + m_Gains").empty());
    CHECK(warningsOfReading("uniform vec4 g_LightData[3];", "g_LightData[0]").empty());
}

TEST_CASE("A sampler must be of its parameter's kind") {
    CHECK_THAT(warningsOfReading("uniform samplerCube m_Map;", "textureCube(m_Map, vec3(1.0))"),
               Contains("'m_Map' is samplerCube here, but the engine feeds it as sampler2D"));
    CHECK_THAT(warningsOfReading("uniform vec4 m_Sky;", "m_Sky"), Contains("[sampler-kind]"));
    CHECK_THAT(warningsOfReading("uniform sampler2D m_Color;", "texture2D(m_Color, vec2(0.0))"),
               Contains("[sampler-kind]"));
    CHECK(warningsOfReading("#define ENVMAP sampler2D\nuniform ENVMAP m_Sky;", "texture2D(m_Sky, vec2(0.0))").empty());
    CHECK(warningsOfReading("uniform usampler2DMS m_Map;", "texelFetch(m_Map, ivec2(0), 0)").empty());
    CHECK(warningsOfReading("uniform samplerCubeShadow m_Sky;", "texture(m_Sky, vec4(1.0))").empty());
}

TEST_CASE("A slip in an attribute's name is a warning") {
    const auto placedBy = [](const std::string& name) {
        return "attribute vec4 " + name + "; void main() { gl_Position = " + name + "; }";
    };
    const std::string white = "void main() { gl_FragColor = vec4(1.0); }";
    CHECK_THAT(warningsOf(white, placedBy("inPositon")), Contains("did you mean 'inPosition'?"));
    CHECK_THAT(warningsOf(white, placedBy("inTexCoord1")), Contains("did you mean 'inTexCoord'?"));
    CHECK(warningsOf(white, placedBy("inTexCoord8")).empty());
    const auto ofIris = [&](const std::string& name) {
        return testing::build(testing::Files{{"shaders/gbuffers_terrain.vsh", "#version 120\n" + placedBy(name)},
                                             {"shaders/gbuffers_terrain.fsh", "#version 120\n" + white}})
            .messages;
    };
    CHECK_THAT(ofIris("mc_entity"), Contains("did you mean 'mc_Entity'?"));
    CHECK_THAT(ofIris("at_tangent"), !Contains("warning"));
}

TEST_CASE("A vertex stage that never writes gl_Position is a warning") {
    const std::string white = "void main() { gl_FragColor = vec4(1.0); }";
    CHECK_THAT(
        warningsOf(white, "void place() { gl_Position = vec4(1.0); }\nvoid main() { vec4 p = abs(gl_Position); }"),
        Contains("m.vert:2:6: warning: the vertex stage never writes gl_Position"));
    CHECK(warningsOf(white, "void place(out vec4 p) { p = vec4(1.0); }\nvoid main() { place(gl_Position); }").empty());
    CHECK(warningsOf(white, "void main() { gl_Position.xyzw = vec4(1.0); }").empty());

    testing::Files files = testing::classicPack("", "", white, "void main() {}");
    files["M.j3md"] =
        testing::replaced(files["M.j3md"], "FragmentShader", "GeometryShader GLSL150 : m.geom; FragmentShader");
    files["m.geom"] = "layout(points) in; layout(points, max_vertices = 1) out;\n"
                      "void main() { gl_Position = vec4(1.0); EmitVertex(); }";
    CHECK(testing::check(files).messages.empty());
}

} // namespace
} // namespace shaderbake
