#include "harness/harness.h"
#include "testing/catch.h"

namespace shaderbake {
namespace {

using Catch::Contains;

TEST_CASE("A faulty declaration hides no other fault of its stage, and causes none") {
    const auto [declaration, use, message] = GENERATE(table<std::string, std::string, std::string>({
        {"uniform vec5 a;", "vec3 b = a.xyz * a[4]; vec3 c = b;", "unknown type 'vec5'"},
        {"uniform sampler2d a;", "vec4 b = texture2D(a, uv);", "unknown type 'sampler2d'"},
        {"uniform vec4 a[COUNT];", "vec4 b = a[3] * float(COUNT);", "the size of 'a'"},
        {"struct S { float x[0]; }; uniform S a;", "float b = a.x[2];", "the size of 'x'"},
        {"uniform float a; uniform vec3 a;", "vec3 b = a.zyx;", "declared twice"},
        {"uniform float a; uniform float a;", "float b = a;", "declared twice"},
        {"layout(binding = -1) uniform sampler2D a;", "vec4 b = texture2D(a, uv);", "binding must be"},
        {"uniform sampler2D a[2][2];", "vec4 b = texture2D(a[1][1], uv);", "array of arrays"},
        {"struct S { sampler2D map; }; uniform S a[2];", "vec4 b = texture2D(a[1].map, uv);",
         "inside a uniform struct"},
        {"uniform int a;", "gl_FragData[a] = vec4(1.0);", "literal index"},
    }));
    const std::string start = "varying vec2 uv; " + declaration + "\nvoid main() { " + use + "\n";
    INFO(start);
    const testing::TemporaryFolder alone(testing::classicPack("", "", start + "}"));
    // Twice, since the guess must not be cached as a success.
    for (int round = 0; round < 2; ++round) {
        const testing::Outcome result = testing::build(alone);
        CHECK_THAT(result.messages, Contains(message));
        CHECK(result.errors == 1);
    }
    const testing::Outcome result = testing::build(testing::classicPack("", "", start + "glare = 1.0;\nint n = uv; }"));
    CHECK_THAT(result.messages, Contains(message) && Contains("m.frag:3:1: error: undeclared identifier 'glare'") &&
                                    Contains("m.frag:4:5: error"));
    CHECK(result.errors == 3);
}

TEST_CASE("A stage with a faulty declaration is still linked, but for that declaration") {
    const testing::Outcome result = testing::build(testing::classicPack(
        "", "", "varying vec4 a, b;\nvoid main() { gl_FragColor = a + b; }",
        "varying vec5 a; varying vec3 b;\nvoid main() { a = gl_Position = vec4(b = vec3(1.0), 1.0); }"));
    CHECK_THAT(result.all(), Contains("unknown type 'vec5'") && Contains("'b' is vec4"));
    CHECK(result.errors == 2);
}

} // namespace
} // namespace shaderbake
