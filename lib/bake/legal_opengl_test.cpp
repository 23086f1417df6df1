// What OpenGL allows and Vulkan, core profiles or GLSL ES do not.
#include "harness/harness.h"
#include "testing/catch.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

using Catch::Contains;
using testing::Files;

/// `declarations` and `body` go into a vertex stage that also places the vertex.
std::string placingVertex(std::string_view declarations, std::string_view body) {
    return fmt::format("attribute vec3 inPosition; {}\nvoid main() {{ {} gl_Position = vec4(inPosition, 1.0); }}",
                       declarations, body);
}

Files stagesOf(std::string vertex, std::string fragment) {
    return testing::classicPack("", "", std::move(fragment), std::move(vertex));
}

void requireSilentOnEveryTarget(const Files& files) {
    for (const std::string version : {"120", "330", "450", "100es", "300es"}) {
        const testing::Outcome result =
            testing::build(files, {"-t", version == "330" ? "spirv,msl,hlsl,glsl" : "glsl", "--glsl-version", version});
        INFO(version << "\n" << result.all());
        CHECK(result.status == 0);
        // One light alone nearly fills the 16 vectors of uniforms that ES 2.0 guarantees.
        const bool isPastEs2 = version == "100es" && result.messages.find("vectors of uniforms") != std::string::npos;
        CHECK(result.warnings == (isPastEs2 ? 1 : 0));
    }
}

std::string manifestOfBuild(const Files& files) {
    const testing::TemporaryFolder folder(files);
    const testing::Outcome result = testing::build(folder, {"-o", "out"});
    INFO(result.all());
    REQUIRE(result.status == 0);
    return folder.read("out/manifest.json");
}

TEST_CASE("gl_FragDepth that nothing writes is the rasteriser's depth") {
    const std::string vertex =
        "attribute vec3 inPosition; void main() { gl_Position = vec4(inPosition.xy, 0.25, 1.0); }";
    const Files reads = stagesOf(vertex, "void main() { gl_FragColor = vec4(abs(gl_FragDepth)); }");
    CHECK(testing::drawPixel(reads) == "0.25 0.25 0.25 0.25");
    requireSilentOnEveryTarget(reads);
    CHECK(testing::drawPixel(stagesOf(vertex, "layout(depth_less) out float gl_FragDepth;\n"
                                              "void main() { gl_FragColor = vec4(gl_FragDepth); }")) ==
          "0.25 0.25 0.25 0.25");
    CHECK(testing::drawPixel(stagesOf(vertex, "void set(float a, out float b) { b = a; }\nvoid main() {"
                                              "set(0.5, gl_FragDepth); gl_FragColor = vec4(gl_FragDepth); }")) ==
          "0.5 0.5 0.5 0.5");
}

TEST_CASE("Fixed-function built-ins are fed by name") {
    const Files files =
        stagesOf("void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color * 2.0;\n"
                 "gl_BackColor = gl_ClipVertex = vec4(0.0); gl_FogFragCoord = gl_Normal.z;\n"
                 "gl_TexCoord[0] = vec4(0.0); gl_TexCoord[2] = gl_TextureMatrix[1] * gl_MultiTexCoord2;\n"
                 "gl_TexCoord[3] = vec4(0.0); }",
                 "vec4 lit(gl_LightSourceParameters light) { return light.diffuse; }\nvoid main() {"
                 "gl_FragColor = vec4(gl_Color.r + gl_Color.g, gl_TexCoord[2].y, "
                 "lit(gl_LightSource[1]).z, gl_FogFragCoord * gl_Fog.scale); }");
    render::DrawCall values;
    values.mesh = {{{"compat_Vertex", {2, {-1, -1, 3, -1, -1, 3}}},
                    {"compat_Color", render::Attribute::constant({0.75, 0.125})},
                    {"compat_Normal", render::Attribute::constant({0, 0, 3})},
                    {"compat_MultiTexCoord2", render::Attribute::constant({0, 0.5})}},
                   {0, 1, 2}};
    values.uniforms = {{"compat_LightSource[1].diffuse", {0, 0, 0.75, 0}}, {"compat_Fog.scale", {2}}};
    // Red is clamped to 1 between the stages.
    CHECK(testing::drawPixel(files, {}, values) == "1.25 0.5 0.75 6");
    requireSilentOnEveryTarget(files);
    CHECK_THAT(manifestOfBuild(files), Contains("compat_ModelViewProjectionMatrix") && Contains("compat_TexCoord"));
    const auto vertexAs = [&](const std::string& version) {
        return testing::emit(files, {"M.j3md", "--stage", "vertex", "-t", "glsl", "--glsl-version", version}).output;
    };
    CHECK_THAT(vertexAs("330"), Contains("(location = 0) in vec4 compat_Vertex"));
    CHECK_THAT(vertexAs("120"), Contains("ftransform()") && !Contains("compat_"));
}

TEST_CASE("Every fixed-function uniform bakes") {
    requireSilentOnEveryTarget(stagesOf(
        placingVertex("", "gl_FrontSecondaryColor = gl_SecondaryColor * gl_FogCoord;"),
        "void main() { vec4 c = gl_SecondaryColor * gl_NormalScale * gl_Point.sizeMax * gl_DepthRange.diff;\n"
        "c += gl_ProjectionMatrixInverseTranspose * gl_TextureMatrixInverse[0] * gl_ClipPlane[5] + gl_EyePlaneQ[1];\n"
        "c += gl_ObjectPlaneS[0] + gl_TextureEnvColor[0] + gl_BackMaterial.emission + gl_LightModel.ambient;\n"
        "c += gl_FrontLightModelProduct.sceneColor + noise4(c.xy) + vec4(gl_NormalMatrix[0], gl_MaxVaryingFloats);\n"
        "for (int i = 0; i < gl_MaxLights; ++i) c += gl_FrontLightProduct[i].specular;\n"
        "gl_FragColor = c; }"));
}

TEST_CASE("A built-in varying may be redeclared, or read though nothing writes it") {
    const Files sized = stagesOf(
        placingVertex("varying vec4 gl_TexCoord[3];", "for (int i = 0; i < 3; ++i) gl_TexCoord[i] = vec4(float(i));"),
        "void main() { gl_FragColor = gl_TexCoord[1]; }");
    CHECK(testing::drawPixel(sized) == "1 1 1 1");
    requireSilentOnEveryTarget(sized);
    const Files flat = stagesOf(placingVertex("", "gl_FrontColor = vec4(1.0);"),
                                "flat in vec4 gl_Color; void main() { gl_FragColor = gl_Color; }");
    CHECK_THAT(manifestOfBuild(flat), Contains("\"flat\": true"));

    const testing::Outcome unwritten =
        testing::build(stagesOf(placingVertex("", ""), "void main() { gl_FragColor = gl_TexCoord[1]; }"),
                       {"-t", "spirv,msl,hlsl,glsl"});
    CHECK(unwritten.status == 0);
    CHECK_THAT(unwritten.messages, Contains("reads 'gl_TexCoord', which the vertex stage never writes"));
}

TEST_CASE("Built-in varyings pass through a geometry stage") {
    Files files =
        stagesOf(placingVertex("out gl_PerVertex { vec4 gl_Position; vec4 gl_FrontColor; vec4 gl_TexCoord[]; };",
                               "gl_FrontColor = vec4(0.25); gl_TexCoord[1] = vec4(0.5);"),
                 "void main() { gl_FragColor = gl_Color + gl_TexCoord[0]; }");
    files["M.j3md"] =
        testing::replaced(files["M.j3md"], "FragmentShader", "GeometryShader GLSL150 : m.geom; FragmentShader");
    files["m.geom"] =
        "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;\n"
        "in gl_PerVertex { vec4 gl_Position; vec4 gl_FrontColor; vec4 gl_TexCoord[]; } gl_in[];\n"
        "void main() { for (int i = 0; i < 3; ++i) { gl_Position = gl_in[i].gl_Position;\n"
        "gl_FrontColor = gl_in[i].gl_FrontColor; gl_TexCoord[0] = gl_in[i].gl_TexCoord[1]; EmitVertex(); } }";
    CHECK(testing::drawPixel(files) == "0.75 0.75 0.75 0.75");
    CHECK(testing::build(files, {"-t", "glsl", "--glsl-version", "430"}).status == 0);
}

TEST_CASE("Iris packs and assemblies have the built-ins too") {
    const Files pack{{"shaders/final.vsh", "#version 120\nvarying vec4 gl_TexCoord[2];\nvoid main() { gl_Position = "
                                           "ftransform(); gl_TexCoord[0] = gl_LightSource[0].position; }"},
                     {"shaders/final.fsh", "#version 120\nvoid main() { gl_FragColor = gl_TexCoord[0]; }"}};
    CHECK_THAT(manifestOfBuild(pack), Contains("iris_LightSource[0].position") && Contains("iris_Vertex"));
    const Files assembly{{"a.assembly.json", R"({"vs": "void main() { gl_Position = ftransform(); }",
                                               "fs": "void main() { gl_FragColor = gl_Fog.color; }"})"}};
    CHECK_THAT(manifestOfBuild(assembly), Contains("compat_Fog.color") && Contains("compat_Vertex"));
}

TEST_CASE("An array with no size takes it from its indices in all stages") {
    const Files files = stagesOf(
        placingVertex("uniform float w[]; varying vec2 v[]; const int last = 2; struct S { float x; }; uniform S s[];",
                      "v[0] = vec2(w[0] + s[0].x); v[last] = vec2(0.0);"),
        "uniform float w[]; varying vec2 v[]; struct S { float x; }; uniform S s[]; float kept[]; uniform vec4 "
        "idle[];\n"
        "void main() { const int one = 1, three = one + 2; float own[]; own[1] = w[three]; kept[4] = s[1].x;\n"
        "gl_FragColor = vec4(v[0].x, own[1], kept[4], 1.0); }");
    render::DrawCall values;
    values.uniforms = {{"w", {1, 2, 3, 4}}, {"s[0].x", {0.5}}, {"s[1].x", {7}}};
    CHECK(testing::drawPixel(files, {}, values) == "1.5 4 7 1");
    requireSilentOnEveryTarget(files);
    CHECK_THAT(testing::emit(files, {"M.j3md", "--stage", "vertex", "-t", "glsl"}).output,
               Contains("w[4];") && Contains("v[3];") && Contains("s[2];"));
    CHECK_THAT(testing::check(files, {"--compat", "jme"}).messages, !Contains("stage-mismatch"));
}

TEST_CASE("An array with no size may get one later, and needs one for an index that varies") {
    const std::string loop = "void main() { float sum = first(); for (int i = 0; i < 3; ++i) sum += g[i] = w[i];\n"
                             "gl_FragColor = vec4(sum); }";
    const std::string early = "uniform float w[]; float g[]; float first() { return g[0] = w[0]; }\n";
    const Files sized = stagesOf(placingVertex("", ""), early + "uniform float w[3]; float g[3];\n" + loop);
    render::DrawCall values;
    values.uniforms = {{"w", {1, 2, 4}}};
    CHECK(testing::drawPixel(sized, {}, values) == "8 8 8 8");
    requireSilentOnEveryTarget(sized);
    const testing::Outcome unsized = testing::build(stagesOf(placingVertex("", ""), early + "float g[3];\n" + loop));
    CHECK_THAT(unsized.messages, Contains("'w' needs a size"));
    CHECK(unsized.errors == 1);
    CHECK_THAT(testing::build(stagesOf(placingVertex("varying vec4 v[2];", "v[0] = vec4(1.0);"),
                                       "varying vec4 v[]; void main() { gl_FragColor = v[2]; }"))
                   .messages,
               Contains("'v' is vec4[3] in the fragment stage, but vec4[2]"));
}

} // namespace
} // namespace shaderbake
