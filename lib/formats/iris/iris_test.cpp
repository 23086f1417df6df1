#include "formats/iris/packs_test.h"

namespace shaderbake::iris {
namespace {

using Catch::Contains;
using testing::Files;

/// Broken only where `test` holds.
std::string brokenIf(const std::string& test) {
    return "void main() {\n" + test + "\nglare;\n#endif\ngl_FragData[0] = vec4(1.0); }\n";
}

TEST_CASE("includes and entry points follow Iris's rules") {
    const std::string broken = "void main() { glare; }\n";
    for (const PackCase& test : std::vector<PackCase>{
             {"relative, rooted and past the root",
              {{"world0/final.fsh", "#include \"../../lib/a.glsl\"\n"},
               {"lib/a.glsl", "#include \"b.glsl\"\n"},
               {"lib/b.glsl", "#include \"/c.glsl\""},
               {"c.glsl", plainDraw}},
              0},
             {"missing under #if 0",
              {{"final.fsh", "#if 0\n#include \"gone.glsl\"\n#endif\n" + plainDraw}},
              1,
              {"final.fsh:3:", "gone.glsl"}},
             {"comment after the path",
              {{"final.fsh", "#include \"a.glsl\" // why\n"}, {"a.glsl", plainDraw}},
              1,
              {"rest of an #include line"}},
             {"guarded cycle",
              {{"final.fsh", "#include \"a.glsl\"\n"}, {"a.glsl", "#ifndef A\n#define A\n#include \"a.glsl\"\n#endif"}},
              1,
              {"a.glsl -> a.glsl"}},
             {"no directive", {{"final.fsh", "// no version\n" + plainDraw}}, 1, {"no #version"}},
             {"reserved name", {{"final.fsh", "float iris_x;\n" + plainDraw}}, 1, {"reserves the name 'iris_x'"}},
             {"one dimension only",
              {{"world0/dh_water.fsh", plainDraw}, {"world1/dh_water.fsh", broken}},
              1,
              {"world1/dh_water.fsh:2:"}},
             {"named folders",
              {{"dimension.properties", "dimension.any = *"},
               {"any/final.fsh", plainDraw},
               {"world0/final.fsh", broken},
               {"final.fsh", broken},
               {"any/voxy_final.fsh", broken}},
              0},
             {"files that never run",
              {{"final.fsh", plainDraw},
               {"final_b.csh", broken},
               {"composite.vsh", broken},
               {"composite0.fsh", broken}},
              0,
              {"no final_a.csh", "no composite.fsh", "from 1 to 99"}},
             {"what Iris mends",
              {{"final.fsh",
                "#version 120\n#define A 1\n#define A 2\nvoid unused() { glare; }\nuniform sampler2D texture;\n"
                "void main() { gl_FragColor = projectionMatrix * texture2D(texture, gl_TexCoord[0].st) * "
                "gl_Color * gl_Fog.color; }"},
               {"composite.fsh",
                "uniform mat4 projectionMatrix;\nvoid main() { gl_FragColor = projectionMatrix[0]; }"}},
              0},
             {"sized outputs, and locations inside a block",
              {{"final.vsh", "#version 440 compatibility\nout V { layout(location = 3) vec4 a; } v; out W { "
                             "layout(location = 0) vec4 b; } w;\n"
                             "void main() { v.a = w.b = gl_Position = ftransform(); }"},
               {"final.fsh", "#version 440 compatibility\n#extension GL_NV_gpu_shader5 : require\nin V { "
                             "layout(location = 3) vec4 a; } v;\n"
                             "out f16vec4 color;\nvoid main() { color = f16vec4(v.a); }"}},
              0},
             {"numbered output",
              {{"composite.fsh", "/* DRAWBUFFERS:45 */\nout vec4 outColor1;\nvoid main() { outColor1 = vec4(1); }"}},
              0,
              {"colortex4 is a render target"}},
             {"offset that is not constant",
              {{"final.fsh", "uniform sampler2D colortex0; uniform ivec2 by;\n"
                             "void main() { gl_FragColor = textureOffset(colortex0, vec2(0), by); }"}},
              1,
              {"final.fsh:3:"}},
         })
        requireOutcome(test);
}

TEST_CASE("options, profiles and platforms are covered") {
    for (const PackCase& test : std::vector<PackCase>{
             {"two options",
              {{"final.fsh",
                "//#define A\n#define Q 1 // [1 2 3]\n#ifdef A\n#endif\n" + brokenIf("#if defined A && Q == 3")}},
              1,
              {"final.fsh:8:", "A, Q=3"}},
             {"defined() makes no switch",
              {{"final.fsh", "//#define A\n" + brokenIf("#if defined A")}},
              0,
              {"no setting"}},
             {"constant",
              {{"final.fsh",
                "const int shadowMapResolution = 2; // [0 2]\nfloat a[shadowMapResolution];\n" + plainDraw}},
              1,
              {"shadowMapResolution=0"}},
             {"what an entry point passes on",
              {{"final.fsh", "#define LATE\n#include \"a.glsl\"\n"}, {"a.glsl", brokenIf("#ifndef LATE")}},
              0,
              {"no setting"}},
             {"on no screen",
              {{"shaders.properties", "screen = <empty>"}, {"final.fsh", "//#define A\n" + brokenIf("#ifdef A")}},
              0,
              {"no setting"}},
             {"a value that only a profile has",
              {{"shaders.properties", "profile.A = Q=9\nprofile.B = profile.A \\\n NONE"},
               {"final.fsh", "#define Q 1 // [1 2]\n" + brokenIf("#if Q == 9")}},
              1,
              {"Q=9", "'NONE' is not an option"}},
             {"profile cycle",
              {{"shaders.properties", "profile.A = profile.B\nprofile.B = profile.A profile.C"},
               {"final.fsh", plainDraw}},
              1,
              {"profile.A includes itself", "no profile.C"}},
             {"platform", {{"final.fsh", brokenIf("#ifdef MC_OS_WINDOWS")}}, 1, {"platform=windows"}},
             {"a platform that was not named",
              {{"final.fsh", brokenIf("#ifdef MC_OS_MAC")}},
              0,
              {"warning", "platform=macos"}},
             {"a platform that the pack rules out",
              {{"shaders.properties", "iris.features.required = SSBO"}, {"final.fsh", brokenIf("#ifdef MC_OS_MAC")}},
              0,
              {"no setting"}},
             {"broken only where it is off",
              {{"shaders.properties", "#if Q > 1\nprogram.final.enabled = false\n#endif"},
               {"final.fsh", "#define Q 1 // [1 2]\n" + brokenIf("#if Q == 2")}},
              0,
              {"no setting"}},
             {"shadowcomp goes off with shadow",
              {{"shaders.properties", "program.shadow.enabled = A"},
               {"shadowcomp.fsh", "#define A\n" + brokenIf("#ifndef A")}},
              0,
              {"no setting"}},
             {"what another file derives is no option",
              {{"final.fsh", "#if 1\n#define A\n#endif\n" + brokenIf("#ifndef A")},
               {"composite.fsh", "//#define A\n#ifdef A\n#endif\n" + plainDraw}},
              0,
              {"no setting"}},
             {"input that one option leaves unfed",
              {{"final.vsh",
                "#define A\n#ifdef A\nout vec4 tint;\n#endif\nvoid main() { gl_Position = ftransform(); }"},
               {"final.fsh", "in vec4 tint;\nvoid main() { gl_FragColor = tint; }"}},
              0,
              {"'tint'", "!A", "[patched-varying]"}},
         })
        requireOutcome(test);
}

TEST_CASE("a fault in a shared file is reported once, and names each program that it breaks") {
    Files files{{"lib.glsl", brokenIf("#ifdef NETHER")}, {"final.fsh", "#include \"lib.glsl\"\n"}};
    for (int pass = 1; pass <= 10; ++pass)
        files["composite" + std::to_string(pass) + ".fsh"] = "#define NETHER\n#include \"lib.glsl\"\n";
    const testing::Outcome result = checkPack(files);
    CHECK(result.errors == 1);
    CHECK_THAT(result.all(), Contains("  in: composite1\n") && !Contains("final"));
    CHECK_THAT(result.messages, Contains("also in: composite10, composite2, ") && Contains("composite8 and 1 more"));
    CHECK_THAT(checkPack(files, {"--message-format", "json"}).messages, Contains(R"("composite8", "composite9"])"));
}

TEST_CASE("build takes the defaults or a profile, and skips what is switched off") {
    const Files pack = packOf({{"shaders.properties", "program.world0/composite.enabled = BLOOM\nprofile.HIGH = BLOOM\n"
                                                      "profile.BARE = !program.world0/deferred"},
                               {"world0/composite.fsh", "//#define BLOOM\n" + brokenIf("#ifdef BLOOM")},
                               {"world0/deferred.fsh", plainDraw},
                               {"world0/final.fsh", plainDraw}});
    CHECK_THAT(testing::build(pack, {"-t", "spirv,msl,hlsl"}).all(), Contains("2 programs") && !Contains("error"));
    CHECK_THAT(testing::build(pack, {"--profile", "BARE"}).all(), Contains("1 program,") && !Contains("error"));
    CHECK_THAT(testing::build(pack, {"--profile", "HIGH"}).all(), Contains("glare"));
    CHECK_THAT(testing::check(pack).all(), Contains("glare"));
    CHECK(testing::check(pack, {"--only", "world0/f*"}).status == 0);
    CHECK_THAT(testing::check(pack, {"shaders"}).all(), Contains("glare"));
}

TEST_CASE("an option's value reaches the picture") {
    const Files pack =
        packOf({{"final.fsh", "#define RED 0.25 // [0.25 0.5]\n//#define BLUE\nvoid main() {\n"
                              "gl_FragColor = vec4(RED, 0, 0, 1);\n#ifdef BLUE\ngl_FragColor.b = 1.0;\n#endif\n}"},
                {"final.vsh", "in vec3 inPosition;\nvoid main() { gl_Position = vec4(inPosition, 1); }"}});
    CHECK(testing::drawPixel(pack) == "0.25 0 0 1");
    CHECK(testing::drawPixel(pack, {"-D", "RED=0.5", "-D", "BLUE"}) == "0.5 0 1 1");
}

TEST_CASE("the pack's budget goes to branches that no program has entered, and says what it left out") {
    const std::string include = "#include \"all.glsl\"\n";
    const Files files{{"all.glsl", "#define Q 1 // [1 2 3]\n#if Q == 2\n#endif\n" + brokenIf("#if Q == 3")},
                      {"composite.fsh", include},
                      {"deferred.fsh", include},
                      {"final.fsh", include}};
    CHECK_THAT(checkPack(files, {"--pack-budget", "5"}).all(), Contains("glare") && Contains("2 of 2 reachable"));
    CHECK_THAT(checkPack(files, {"--pack-budget", "1"}).all(),
               !Contains("glare") && Contains("0 of 2 reachable") && Contains("left out 6 permutations"));
}

} // namespace
} // namespace shaderbake::iris
