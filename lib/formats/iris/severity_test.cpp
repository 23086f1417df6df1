// An error is what stops Iris from loading a pack. All else is at most a warning.
#include "formats/iris/packs_test.h"

#include <fmt/format.h>

namespace shaderbake::iris {
namespace {

PackCase withProperties(const std::string& lines, int status, const std::string& says) {
    return {lines,
            {{"shaders.properties", "iris.features.required = ssbo CUSTOM_IMAGES\n" + lines + "\n"},
             {"final.fsh", plainDraw}},
            status,
            {says}};
}

TEST_CASE("a line of shaders.properties is an error only if Iris throws for it") {
    std::string manyImages;
    for (int i = 0; i < 17; ++i)
        manyImages += fmt::format("image.i{0} = s{0} red r8 unsigned_byte false false 1\n", i);
    for (const PackCase& test : {
             withProperties("bufferObject.9 = 4", 0, "warning: buffers are numbered"),
             withProperties("bufferObject.-1 = 4", 1, "error: buffers are numbered"),
             withProperties("bufferObject.0 = many", 0, "warning: expected BYTES"),
             withProperties("bufferObject.0 = 4 gone.bin", 0, "gone.bin"),
             withProperties("texture.noise = gone.png", 0, "gone.png"),
             withProperties("image.a = s red r8 unsigned_byte false", 1, "error: image 'a' is malformed"),
             withProperties("image.a = s red r8 unsigned_byte false false x", 1, "error: image 'a' is malformed"),
             withProperties("image.a = s red r8 unsigned_byte false true 1.0", 1, "error: image 'a' is malformed"),
             withProperties("image.a = s red r8 unsigned_byte false false 1 1 1 1", 0, "warning: image 'a' is"),
             withProperties("image.a = s red r9 unsigned_byte false false 1", 1, "error: 'r9' is not a format"),
             withProperties("image.a = s rgb rgb8 unsigned_byte false false 1", 0, "warning: 'rgb8' is not a format"),
             withProperties("image.a = s red r32ui unsigned_int false false 1", 0, "warning: pixel format"),
             withProperties(manyImages, 0, "warning: Iris allows only 16"),
             withProperties("flip.final.depth = true", 0, "warning: 'depth' is not a colour buffer"),
             withProperties("blend.final.depth = off", 1, "error: 'depth' is not a colour buffer"),
             withProperties("blend.final.colortex99 = off", 0, "warning: 'colortex99' is not"),
             withProperties("blend.final = ONE ONE", 1, "error: expected off, or four"),
             withProperties("blend.final = ONE ONE ONE ONE ONE", 0, "warning: expected off, or four"),
         })
        requireOutcome(test);
    requireOutcome({"no feature for a buffer that is off",
                    {{"shaders.properties", "bufferObject.0 = 0\n"}, {"final.fsh", plainDraw}},
                    0});
}

TEST_CASE("a list of render targets is an error only if Iris throws for it") {
    const std::string both = "void main() { gl_FragData[0] = gl_FragData[1] = vec4(1.0); }\n";
    for (const PackCase& test : std::vector<PackCase>{
             {"twice", {{"composite.fsh", "/* DRAWBUFFERS:11 */\n" + both}}, 0, {"warning: buffer 1 is listed twice"}},
             {"last comma", {{"composite.fsh", "/* RENDERTARGETS: 0,1, */\n" + both}}, 0},
             {"final has none", {{"final.fsh", "/* DRAWBUFFERS:N */\n" + plainDraw}}, 0, {"warning: expected up to"}},
             {"but is parsed", {{"final.fsh", "/* RENDERTARGETS: N */\n" + plainDraw}}, 1, {"error: expected up to"}},
         })
        requireOutcome(test);
}

TEST_CASE("the preprocessor of shaders.properties logs its faults and goes on") {
    const auto packWith = [](const std::string& lines) {
        return testing::Files{{"shaders.properties", lines},
                              {"composite.fsh", "#define GLOW\n#ifdef GLOW\n#endif\n" + plainDraw},
                              {"final.fsh", plainDraw}};
    };
    const std::string off = "\nprogram.composite.enabled = false\n";
    for (const auto& [lines, runs] : std::vector<std::pair<std::string, bool>>{
             {"#if !defined(GLOW) && !defind(HAZE)" + off + "#endif", true},
             {"#if defined(GLOW) && !defind(HAZE)" + off + "#endif", false},
             {"#if defined(GLOW))" + off + "#endif", false},
             {"#if (1" + off + "#endif", true},
             {"#endif" + off, false},
             {"#ifndef GLOW" + off, true},
         }) {
        requireOutcome({lines, packWith(lines), 0, {"shaders.properties:1:", "warning"}});
        INFO(lines);
        CHECK(testing::programsOf(packOf(packWith(lines))).size() == (runs ? 2 : 1));
    }
}

TEST_CASE("shared memory is counted with a driver's padding") {
    const auto sharing = [](const std::string& variable) {
        return testing::Files{{"begin.csh", oneThread + "shared " + variable + ";\nvoid main() { a[0] = a[1]; }"}};
    };
    requireOutcome({"vec3", sharing("vec3 a[2049]"), 0, {"iris-shared-memory", "32,784 bytes"}});
    CHECK_THAT(checkPack(sharing("vec3 a[2048]")).all(), !Catch::Contains("iris-shared-memory"));
    CHECK_THAT(checkPack(sharing("float a[8192]")).all(), !Catch::Contains("iris-shared-memory"));
}

} // namespace
} // namespace shaderbake::iris
