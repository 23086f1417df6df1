#include "formats/iris/passes_test.h"

namespace shaderbake::iris {
namespace {

std::string withBlock(const std::string& members, const std::string& statement) {
    return oneThread + "layout(std430, binding = 1) buffer Lights { " + members + " } lights;\nvoid main() { " +
           statement + "; }";
}

TEST_CASE("render targets are checked against outputs and formats") {
    for (const PackCase& test : std::vector<PackCase>{
             {"the last active list wins",
              {{"composite.fsh",
                "/* DRAWBUFFERS:012 */\n/* RENDERTARGETS: 11 */\n#if 0\n/* DRAWBUFFERS:01 */\n#endif\n" + plainDraw},
               {"final.fsh", sampling("colortex11")}},
              0,
              {"no setting"}},
             {"unwritten under an option",
              {{"composite.fsh", "//#define GLOW\n#ifdef GLOW\n/* DRAWBUFFERS:04 */\n#endif\n" + plainDraw}},
              0,
              {"composite.fsh:4:", "colortex4 is a render target", "GLOW"}},
             {"lost output", {{"composite.fsh", "void main() { gl_FragData[1] = vec4(1); }"}}, 0, {"output 1 has no"}},
             {"cancelled", {{"composite.fsh", "/* DRAWBUFFERS:4 */\n// DRAWBUFFERS:5\n" + plainDraw}}, 0, {"cancels"}},
             {"out of range", {{"composite.fsh", "/* RENDERTARGETS: 32 */\n" + plainDraw}}, 1, {"from 0 to 31"}},
             {"floats into integers",
              {{"composite.fsh", "/*\nconst int gaux1Format = RGBA32UI;\n*/\n/* DRAWBUFFERS:4 */\n" + plainDraw}},
              0,
              {"warning: colortex4 is RGBA32UI"}},
             {"wrong type",
              {{"final.fsh", "const int shadowDistance = 90;\n" + plainDraw}},
              0,
              {"warning: Iris ignores", "const float shadowDistance"}},
             {"unknown format",
              {{"final.fsh", "/*\nconst int colortex0Format = RGBA16FF;\n*/\n" + plainDraw}},
              0,
              {"'RGBA16F'"}},
             {"misspelt sampler", {{"final.fsh", sampling("depthtx0")}}, 0, {"reads colortex0", "'depthtex0'"}},
         })
        requireOutcome(test);
}

TEST_CASE("images and storage buffers are checked against shaders.properties") {
    const std::string list = "#define N 4 // [4 5]\n" + withBlock("float a; vec3 b; uint c[N];", "lights.a = 1.0");
    for (const PackCase& test : std::vector<PackCase>{
             {"sound", {{"shaders.properties", voxels}, {"begin.csh", storesVoxel}, {"final.csh", samplesVoxel}}, 0},
             {"no feature",
              {{"shaders.properties", "bufferObject.0 = 4"}, {"final.fsh", plainDraw}},
              1,
              {"shaders.properties:1:", "SSBO"}},
             {"undeclared", {{"begin.csh", storesVoxel}}, 0, {"binds nothing to 'voxels'"}},
             {"other texel size",
              {{"shaders.properties", testing::replaced(voxels, "r32ui", "r16ui")}, {"begin.csh", storesVoxel}},
              0,
              {"warning: voxels is R16UI"}},
             {"other shape",
              {{"shaders.properties", testing::replaced(voxels, "8 8 8", "8 8")}, {"begin.csh", storesVoxel}},
              0,
              {"warning: voxels has 2 dimensions"}},
             {"too small for one value",
              {{"shaders.properties", features + "bufferObject.1 = 44"}, {"begin.csh", list}},
              0,
              {"warning: block 'Lights'", "needs 48 bytes", "N=5"}},
             {"a size for each value",
              {{"shaders.properties", features + "#if N == 4\nbufferObject.1 = 44\n#else\nbufferObject.1 = 48\n#endif"},
               {"begin.csh", list}},
              0},
             {"short raw texture",
              {{"shaders.properties", "customTexture.lut = lut.bin TEXTURE_2D RG8 2 2 RG UNSIGNED_BYTE"},
               {"lut.bin", "1234567"},
               {"final.fsh", sampling("lut")}},
              1,
              {"has 7 bytes, but this texture takes 8"}},
             {"shared memory",
              {{"begin.csh",
                oneThread + "#define N 1 // [1 2]\nshared vec4 tile[2048 * N];\nvoid main() { tile[0].x = 1.0; }"}},
              0,
              {"32 KiB", "N=2"}},
         })
        requireOutcome(test);
}

TEST_CASE("programs are checked against each other") {
    const std::string sized = features + concurrent + "bufferObject.1 = 8\n";
    const std::string writesA = withBlock("int a, b;", "lights.a = 1");
    for (const PackCase& test : std::vector<PackCase>{
             {"nothing writes it", {{"final.fsh", sampling("gaux2")}}, 0, {"colortex5 is read, but nothing writes it"}},
             {"a file stands in",
              {{"shaders.properties", "texture.composite.colortex5 = minecraft:a.png"},
               {"final.fsh", sampling("gaux2")}},
              0},
             {"its writer is switched off",
              {{"shaders.properties", "program.composite.enabled = GLOW"},
               {"composite.fsh", "#define GLOW\n#ifdef GLOW\n#endif\n/* DRAWBUFFERS:5 */\n" + plainDraw},
               {"final.fsh", sampling("colortex5")}},
              0,
              {"nothing writes it", "!GLOW"}},
             {"race",
              {{"shaders.properties", voxels + concurrent}, {"begin.csh", storesVoxel}, {"begin_a.csh", samplesVoxel}},
              0,
              {"begin_a.csh reads voxels, and races with begin.csh"}},
             {"a barrier by default",
              {{"shaders.properties", voxels}, {"begin.csh", storesVoxel}, {"begin_a.csh", samplesVoxel}},
              0},
             {"atomics",
              {{"shaders.properties", voxels + concurrent}, {"begin.csh", addsToVoxel}, {"begin_a.csh", addsToVoxel}},
              0},
             {"other members",
              {{"shaders.properties", sized},
               {"begin.csh", writesA},
               {"begin_a.csh", withBlock("int a, b;", "lights.b++")}},
              0},
             {"one member",
              {{"shaders.properties", sized}, {"begin.csh", writesA}, {"begin_a.csh", writesA}},
              0,
              {"Lights.a"}},
         })
        requireOutcome(test);
}

TEST_CASE("asking only for programs that are switched off is an error") {
    const testing::Files pack =
        packOf({{"shaders.properties", "program.composite.enabled = BLOOM\nprofile.HIGH = BLOOM\n"},
                {"composite.fsh", "//#define BLOOM\n#ifdef BLOOM\n#endif\n" + plainDraw},
                {"final.fsh", sampling("colortex0")}});
    const testing::Outcome off = testing::check(pack, {"--only", "composite", "-U", "BLOOM"});
    CHECK(off.status == 1);
    CHECK_THAT(off.messages, Catch::Contains("these programs are switched off"));
}

TEST_CASE("slips that Iris passes over in silence are reported") {
    const std::string twoTargets =
        "/* DRAWBUFFERS:01 */\nvoid main() { gl_FragData[0] = gl_FragData[1] = vec4(1.0); }\n";
    for (const PackCase& test : std::vector<PackCase>{
             {"misspelt directive",
              {{"final.fsh", "#inclde \"a\"\n" + plainDraw}},
              0,
              {"final.fsh:2:1: warning", "did you mean 'include'?"}},
             {"spaced include", {{"final.fsh", "# include \"a\"\n" + plainDraw}}, 0, {"Iris drops this #include"}},
             {"spaced define", {{"final.fsh", "#  define A 1\n" + plainDraw}}, 0},
             {"no such version", {{"final.fsh", "#version 999\n" + plainDraw}}, 1, {"there is no GLSL version 999"}},
             {"legacy code page", {{"final.fsh", "// caf\xE9\n" + plainDraw}}, 0, {"note: Iris reads only UTF-8"}},
             {"misspelt program",
              {{"shaders.properties", "blend.compsite = off\n"}, {"composite.fsh", plainDraw}},
              0,
              {"did you mean 'composite'?"}},
             {"another mod's program",
              {{"shaders.properties", "blend.clrwl_gbuffers = off\n"}, {"composite.fsh", plainDraw}},
              0},
             {"targets of two sizes",
              {{"shaders.properties", "size.buffer.colortex1 = 0.5 0.5\n"}, {"composite.fsh", twoTargets}},
              0,
              {"colortex0 and colortex1 differ in size"}},
             {"targets of one size",
              {{"shaders.properties", "size.buffer.colortex1 = 1.00 1.0\n"}, {"composite.fsh", twoTargets}},
              0},
         })
        requireOutcome(test);
}

} // namespace
} // namespace shaderbake::iris
