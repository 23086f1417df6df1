#include "harness/harness.h"
#include "project/starter.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

const std::string screenVertex = "#version 450\nlayout(location = 0) in vec3 inPosition;\n"
                                 "void main() { gl_Position = vec4(inPosition, 1); }\n";

/// `head` starts on line 2.
std::string fragmentWith(const std::string& head, const std::string& color = "vec4(1)") {
    return "#version 450\n" + head + "\nlayout(location = 0) out vec4 color;\nvoid main() { color = " + color + "; }\n";
}

Files pairWith(const std::string& head, const std::string& color = "vec4(1)") {
    return {{"a.vert", screenVertex}, {"a.frag", fragmentWith(head, color)}};
}

const std::string emptyCompute = "#version 450\nlayout(local_size_x = 8) in;\nvoid main() {}\n";

} // namespace

TEST_CASE("stage files with one stem in one folder are a program") {
    const Files files{{"a.vert", screenVertex},
                      {"a.frag.glsl", fragmentWith("")},
                      {"a.comp", emptyCompute},
                      {"post/a.frag", fragmentWith("")}};
    CHECK(programsOf(files) == Words{"a", "a:compute", "post/a"});
    CHECK(programsOf(files, {"post/a.frag"}) == Words{"post/a"});
    CHECK_THAT(emit(files, {"a.vert", "-t", "msl"}).output, Contains("vertex main0_out main0("));
}

TEST_CASE("a pack of another format gains only the programs that it lists") {
    Files files = classicPack("", "", "void main() { gl_FragColor = vec4(1.0); }");
    files["post/screen.vert"] = screenVertex;
    files["post/blur.frag"] = fragmentWith("");
    files["post/sum.comp"] = emptyCompute;
    CHECK(programsOf(files) == Words{"M.j3md:Default"});
    files["shaderbake.json"] =
        R"({"shaders": ["post/*.comp", {"vertex": "post/screen.vert", "fragment": "post/blur.frag"}]})";
    CHECK(programsOf(files) == Words{"M.j3md:Default", "post/blur", "post/sum"});
    files["shaderbake.json"] = R"({"shaders": ["past/*"]})";
    CHECK_THAT(build(files).messages, Contains("shaderbake.json:1:14: error: no stage file matches 'past/*'"));
}

TEST_CASE("includes are found beside the file and through -I, and guarded ones count once") {
    Files files{
        {"game/a.vert", screenVertex},
        {"game/a.frag", fragmentWith("#include \"lib/red.glsl\"\n#include <green.glsl>", "vec4(red, green, 0, 1)")},
        {"game/lib/red.glsl", "#include <green.glsl>\n#include \"half.glsl\"\nconst float red = green * halve;"},
        {"game/lib/half.glsl", "#ifndef HALF\n#define HALF\n#include \"half.glsl\"\nconst float halve = 0.5;\n#endif"},
        {"common/green.glsl", "#pragma once\nconst float green = 0.5;"}};
    CHECK(drawPixel(files, {"game", "-I", "common"}) == "0.25 0.5 0 1");
    files["common/green.glsl"] = "#pragma once\n\nconst float green = lost;";
    CHECK_THAT(check(files, {"game", "-I", "common"}).messages, Contains("green.glsl:3:21: error: undeclared"));
    files["common/green.glsl"] = "#include <green.glsl>";
    CHECK_THAT(check(files, {"game", "-I", "common"}).messages, Contains("includes form a cycle"));
}

TEST_CASE("an include may be missing in a branch that is never entered") {
    CHECK(build(pairWith("#ifdef __cplusplus\n#include <cstdint>\n#endif")).status == 0);
    CHECK_THAT(build(pairWith("#ifdef VULKAN\n#include <cstdint>\n#endif")).messages,
               Contains("a.frag:3:") && Contains("cstdint"));
}

TEST_CASE("the keywords of one pragma exclude each other") {
    const Files files = pairWith("#pragma multi_compile LOW MEDIUM HIGH\n#pragma shader_feature FOG\n"
                                 "#if defined(LOW) + defined(MEDIUM) + defined(HIGH) != 1\n#error not one\n#endif\n"
                                 "#ifdef LOW\n#define RED 0.25\n#elif defined(MEDIUM)\n#define RED 0.5\n"
                                 "#else\n#define RED 1\n#endif",
                                 "vec4(RED, 0, 0, 1)");
    CHECK_THAT(build(files).summary, Contains("6 permutations"));
    CHECK(drawPixel(files) == "0.25 0 0 1");
    CHECK(drawPixel(files, {"-DMEDIUM"}) == "0.5 0 0 1");
    CHECK(build(files, {"-DMEDIUM", "-DHIGH"}).status == 2);
    CHECK_THAT(build(pairWith("#pragma multi_compile A A")).messages,
               Contains("a.frag:2:25: error:") && Contains("bad-pragma"));
}

TEST_CASE("check covers macros that nothing declares, and build leaves them unset") {
    const Files files = pairWith("#if defined(SHADOWS) && QUALITY == 3\nfloat x = lost;\n#endif");
    CHECK_THAT(build(files).summary, Contains("1 permutation "));
    CHECK_THAT(check(files).messages, Contains("a.frag:3:11: error:") && Contains("SHADOWS") && Contains("QUALITY=3"));
}

TEST_CASE("other shading languages are named, and not read") {
    CHECK_THAT(build(Files{{"a.frag", "float4 main() : SV_Target { return 1; }"}}).messages,
               Contains("this is HLSL, which is not read"));
    CHECK_THAT(build(Files{{"a.frag", "@fragment fn main() {}"}}).messages,
               Contains("this is WGSL, which is not read"));
    CHECK_THAT(build(Files{{"a.wgsl", "@fragment fn main() {}"}}, {"a.wgsl"}).messages, Contains("not read"));
}

TEST_CASE("OpenGL's loose uniforms are gathered") {
    const Files files{
        {"a.vert", "#version 330\nin vec3 inPosition; void main() { gl_Position = vec4(inPosition, 1); }"},
        {"a.frag", "#version 330\nuniform vec2 tint; out vec4 c; void main() { c = tint.xyxy; }"}};
    CHECK(drawPixel(files, {}, {.uniforms = {{"tint", {0.25, 0.75}}}}) == "0.25 0.75 0.25 0.75");
}

TEST_CASE("source for both APIs takes Vulkan's branch, and knows its stage") {
    const Files files = pairWith("#if defined(VULKAN) && defined(GL_FRAGMENT_SHADER) && !defined(GL_VERTEX_SHADER)\n"
                                 "const float red = 0.25;\n#else\nuniform float red;\n#endif",
                                 "vec4(red, 0, 0, 1)");
    CHECK(drawPixel(files) == "0.25 0 0 1");
}

TEST_CASE("a sampler in a uniform struct is a texture under OpenGL's name for it") {
    const std::string members = GENERATE("sampler2D map;", "float unused; sampler2D spare, map;");
    const Files files{
        {"a.vert", "#version 330\nin vec3 inPosition; void main() { gl_Position = vec4(inPosition, 1); }"},
        {"a.frag", "#version 330\nstruct Surface { " + members +
                       " }; uniform Surface surface; out vec4 c;\n"
                       "void main() { c = texture(surface.map, vec2(0.5)); }"}};
    CHECK(drawPixel(files, {}, {.textures = {{"surface.map", {render::Image::filled(1, 1, {0, 1, 0, 1})}}}}) ==
          "0 1 0 1");
    for (const char* targets : {"glsl", "glsl,hlsl"}) {
        const TemporaryFolder folder(files);
        REQUIRE(build(folder, {"-t", targets}).status == 0);
        CHECK_THAT(folder.read(".shaderbake/manifest.json"), Contains(R"("name": "surface.map", "kind": "texture")"));
    }
}

TEST_CASE("a string may hold a quote") {
    CHECK(build(pairWith("#extension GL_EXT_debug_printf : require\nvoid say() { debugPrintfEXT(\"a \\\" b\"); }"))
              .status == 0);
}

TEST_CASE("faults name the author's file and words") {
    CHECK_THAT(
        build(pairWith("layout(binding = 0) uniform sampler2D maps[20];", "texture(maps[19], vec2(0))"), {"-t", "msl"})
            .messages,
        Contains("a.frag:1:1: error: the fragment stage needs more samplers"));
    CHECK_THAT(build(Files{{"post/a.frag", fragmentWith("#include \"light.h\"")}}).messages,
               Contains("cannot find 'light.h'"));
    CHECK_THAT(build(pairWith("layout(binding = 0) uniform atomic_uint count;")).messages, Contains("atomic counters"));
    CHECK_THAT(
        build(Files{{"a.frag", "#version 330\nuniform vec4 k; out vec4 c; void main() { c = k * pow(k.x, 32); }"}},
              {"-t", "glsl", "--glsl-version", "300es"})
            .messages,
        Contains("GLSL ES never turns an int into a float"));
}

TEST_CASE("stages that disagree are warned of, as an engine may pair them otherwise") {
    const Outcome result = build(pairWith("layout(location = 3) in vec4 tint;", "tint"));
    CHECK(result.status == 0);
    CHECK_THAT(result.messages, Contains("a.frag:2:") && Contains("[stages-disagree]"));
}

TEST_CASE("a stage that needs a later Vulkan gets it, unless one is named") {
    const Files files{{"a.rmiss", "#version 460\n#extension GL_EXT_ray_tracing : require\n"
                                  "layout(location = 0) rayPayloadInEXT vec3 hit; void main() { hit = vec3(1); }"}};
    const auto minorVersion = [](const Outcome& emitted) { return static_cast<int>(emitted.output.at(5)); };
    CHECK(minorVersion(emit(files, {"a.rmiss", "-t", "spirv"})) == 5);
    CHECK(minorVersion(emit(files, {"a.rmiss", "-t", "spirv", "--target-env", "vulkan1.3"})) == 6);
    CHECK(minorVersion(emit(pairWith(""), {"a.frag", "-t", "spirv", "--target-env", "vulkan1.0"})) == 0);
    CHECK_THAT(build(files, {"--target-env", "vulkan1.1"}).messages, Contains("Vulkan 1.1 has no miss stage"));
    CHECK_THAT(build(files, {"-t", "hlsl"}).messages, Contains("[stage-not-in-target]"));
}

TEST_CASE("-g keeps the author's files in the module") {
    Files files = pairWith("#include \"red.glsl\"", "red()");
    files["red.glsl"] = "// A remark.\nvec4 red() { return gl_FragCoord; }\n";
    CHECK_THAT(emit(files, {"a.frag", "-t", "spirv", "--debug"}).output,
               Contains("red.glsl") && Contains("// A remark."));
    CHECK_THAT(emit(files, {"a.frag", "-t", "spirv"}).output, !Contains("red.glsl"));
}

TEST_CASE("the starter bakes without a word") {
    Files files;
    for (const auto& [name, content] : plainStarterFiles())
        files.emplace(name, content);
    const Outcome result = build(files);
    CHECK_THAT(result.summary, Contains("2 programs, 5 permutations"));
    CHECK(result.messages.empty());
}
