// Each rewrite must change the module, and leave the pixel that it draws as it was.
#include "compile/legalize.h"

#include "preview/scene.h"
#include "render/device.h"
#include "testing/catch.h"
#include "testing/prerequisites.h"

#include <fmt/format.h>

#include <cstring>

namespace shaderbake::spirv {
namespace {

using Rewrite = std::function<void(Module&)>;

render::Device& unvalidatedDevice() {
    // Never destroyed: the driver's own exit handlers may already have run by then. There is no validation, as the
    // rewrites select vectors by a scalar, which SPIRV-Cross takes but SPIR-V 1.3 does not.
    static auto* const device = testing::openOrSkip([] { return new render::Device({.preferCpu = true}); });
    return *device;
}

struct Sample {
    /// The fragment stage has `u`, which is (1, 2, 3, 4), and `n`, which is 1; and it writes `c`.
    std::string declarations{}, body{};
    std::string vertexDeclarations{}, vertexBody{};
    Optimization optimization = Optimization::None;
    /// Applied first, and not counted as a change.
    Rewrite prepare = [](Module&) {};
};

render::Shader shaderOf(glsl::Stage stage, const std::string& code, const Sample& sample, const Rewrite& rewrite,
                        bool& isChanged) {
    std::vector<CompileFault> faults;
    const CompileJob job{stage, "#version 450\n" + code, {Target::Spirv}, {sample.optimization}};
    const SpirvWords compiled = compileGlsl(job, LineNumbers::Drop, faults);
    INFO((faults.empty() ? "" : faults[0].text));
    REQUIRE(faults.empty());
    Module module(optimize(compiled, job, faults));
    sample.prepare(module);
    const SpirvWords original = module.words();
    rewrite(module);
    const SpirvWords words = module.words();
    isChanged = isChanged || words != original;
    render::Shader shader{stage, std::string(words.size() * sizeof words[0], '\0')};
    std::memcpy(shader.spirv.data(), words.data(), shader.spirv.size());
    return shader;
}

render::Vec4 pixelOf(const Sample& sample, const Rewrite& rewrite, bool& isChanged) {
    render::DrawCall call;
    call.shaders.push_back(
        shaderOf(glsl::Stage::Vertex,
                 fmt::format("layout(location = 0) in vec3 inPosition; layout(location = 0) out vec4 u; {}"
                             "void main() {{ u = vec4(1, 2, 3, 4); gl_Position = vec4(inPosition, 1); {} }}",
                             sample.vertexDeclarations, sample.vertexBody),
                 sample, rewrite, isChanged));
    call.shaders.push_back(
        shaderOf(glsl::Stage::Fragment,
                 fmt::format("layout(location = 0) flat in vec4 u; layout(location = 0) out vec4 c; {}"
                             "void main() {{ int n = int(u.x); {} }}",
                             sample.declarations, sample.body),
                 sample, rewrite, isChanged));
    call.shaders[0].reflection.inputs = {{"inPosition", "vec3"}};
    // The block is filled as an array of 64 vectors that count from 0, whatever the shader makes of it.
    call.shaders[1].reflection = {.outputs = {{"c", "vec4"}},
                                  .uniforms = {{"all", "vec4", materialBinding, 0, 64, 16}},
                                  .resources = {{"B", Resource::Kind::UniformBlock, "", materialBinding, 0, 0, 0, 1024},
                                                {"t", Resource::Kind::Texture, "sampler2D", 2}}};
    for (int i = 0; i < 256; ++i)
        call.uniforms["all"].push_back(i);
    return unvalidatedDevice()
        .draw(preview::inScene(std::move(call), {preview::Shape::Screen, 1, 1}))
        .targets.at(0)
        .image.at(0, 0);
}

void checkKeepsPixel(const Sample& sample, const Rewrite& rewrite) {
    INFO(sample.body);
    bool isChanged = false;
    const render::Vec4 before = pixelOf(
        sample, [](Module&) {}, isChanged);
    REQUIRE_FALSE(isChanged);
    const render::Vec4 after = pixelOf(sample, rewrite, isChanged);
    CHECK(isChanged);
    CHECK(before != render::Vec4{});
    for (std::size_t i = 0; i < 4; ++i)
        CHECK(after[i] == Approx(before[i]).epsilon(1e-4));
}

TEST_CASE("Arithmetic that HLSL lacks is worked out") {
    const std::string body = GENERATE(
        "c = vec4(asinh(-u.yz * 100), acosh(u.w), atanh(u.x / 2));",
        "uvec2 k; uvec2 s = uaddCarry(uvec2(0xFFFFFFFFu, 5), uvec2(u.yz), k); c = vec4(s, k);",
        "uvec2 k; uvec2 s = usubBorrow(uvec2(1, 5), uvec2(u.yz), k); c = vec4(s & 0xFFu, k);",
        "uint h, l; umulExtended(0xFEDCBA98u * uint(n), 0xF6543211u, h, l); c = vec4(h >> 16, h & 0xFFFFu, l & 0xFFu, "
        "1);",
        "ivec2 h, l; imulExtended(ivec2(-123456789, 7654321) * n, ivec2(-9876, -98765), h, l); c = vec4(h, l & 0xFF);");
    checkKeepsPixel({"", body}, lowerMissingArithmetic);
}

TEST_CASE("Four offsets become four gathers") {
    checkKeepsPixel(
        {"layout(binding = 2) uniform sampler2D t;",
         "c = textureGatherOffsets(t, u.xy / 8, ivec2[](ivec2(0, 1), ivec2(-7, 3), ivec2(7, -8), ivec2(2, 6)));"},
        lowerGatherOffsets);
}

TEST_CASE("A store by a subscript becomes a selection") {
    const std::string body = GENERATE(
        "c = u; c[n] = 9;", "mat3 m = mat3(u.y); m[n] = u.yzw; m[0][n] = 5; m[n + 1][n] = 7; c = vec4(m * u.xyz, 1);",
        "vec4 a[2] = vec4[](u, u); a[n][n + 1] = 9; c = a[0] + a[1];");
    checkKeepsPixel({"", body}, lowerDynamicStores);
}

TEST_CASE("A loop whose count is exposed hands on the same values, however it ends") {
    const std::string limit = GENERATE("0", "5", "100");
    checkKeepsPixel({.body = "vec4 v = u; float p = u.x, last = 7; for (int i = 0; i < 4; ++i) { v[i] = p; p += u.y;"
                             "if (p > " +
                             limit + ") { last = v.x; break; } } c = vec4(v.yw, p, last);",
                     .optimization = Optimization::Speed},
                    exposeLoopCounts);
}

TEST_CASE("An invariant matrix arrives as it was written") {
    checkKeepsPixel({"layout(location = 1) flat in mat2 m;", "c = vec4(m[0], m[1]);",
                     "layout(location = 1) invariant flat out mat2 m;", "m = mat2(5, 6, 7, 8);"},
                    lowerInvariantMatrices);
}

/// glslang 12 puts a block's array into a struct whole, and glslang 16 puts in a copy. This undoes the copy.
void putArrayInWhole(Module& module) {
    rewriteInstructions(module, [&](Instruction& each, Builder&) {
        if (each.op != spv::OpCompositeConstruct || module[each.type].op != spv::OpTypeStruct)
            return;
        if (const Instruction& copy = module[each.operands[0]]; copy.op == spv::OpCompositeConstruct) {
            const Instruction& array = module[module[copy.operands[0]].operands[0]];
            each.operands[0] = array.result;
            module[each.type].operands[0] = array.type;
        }
    });
}

TEST_CASE("An array from a block is rebuilt with the same elements") {
    checkKeepsPixel({.declarations = "layout(std140, binding = 1) uniform B { vec4 v[2]; }; struct S { vec4 v[2]; };",
                     .body = "c = v[0]; S s = S(v); c += s.v[n] + 2 * s.v[0];",
                     .prepare = putArrayInWhole},
                    rebuildBlockArrays);
}

TEST_CASE("Structs that are read from plain rows have the values that std140 gives them") {
    const std::string layout = GENERATE("column_major", "row_major");
    const std::string body = GENERATE("c = vec4(l[n].b, l[0].a);", "c = vec4(l[n].m[n], l[1].m[2][n], l[n].f[n]);",
                                      "L copy = l[n]; c = vec4(copy.m * copy.b, copy.f[0], copy.inner.v.y + last);");
    checkKeepsPixel({"struct I { float s; vec2 v; }; struct L { float a; vec3 b; mat3x2 m; float f[2]; I inner; };"
                     "layout(std140, binding = 1, " +
                         layout + ") uniform B { float first; L l[2]; float last; };",
                     body},
                    [](Module& module) { repackStructs(module, Repacking::WhereMisplaced); });
}

TEST_CASE("Varyings that are split arrive whole, and can be subscripted") {
    const std::string type = "struct S { mat2x3 m; int i[2]; };";
    checkKeepsPixel({type + "layout(location = 1) flat in S s[2];", "c = vec4(s[n].m[n], s[0].i[n]);",
                     type + "layout(location = 1) flat out S s[2];",
                     "s = S[](S(mat2x3(1), int[](2, 3)), S(mat2x3(4, 5, 6, 7, 8, 9), int[](10, 11))); return;"},
                    [](Module& module) {
                        lowerDynamicLoads(module, splitInterface(module, [&](Id variable) {
                                              return module.isArray(module.pointeeOf(variable));
                                          }));
                    });
}

TEST_CASE("Padded arrays are loaded element by element") {
    checkKeepsPixel({"struct S { float f[2]; vec2 v[2]; }; layout(std140, binding = 1) uniform B { vec4 first; S s; };",
                     "S copy = s; c = vec4(copy.f[n], copy.f[0], copy.v[n]);"},
                    splitPaddedLoads);
}

} // namespace
} // namespace shaderbake::spirv
