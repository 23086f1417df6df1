// Jobs in, objects and faults out. That real compilers accept the objects is for scripts/judge to show.
#include "compile/compile.h"

#include "base/strings.h"
#include "testing/catch.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

using Catch::Contains;

constexpr std::string_view commonDeclarations =
    "layout(location = 0) in vec4 u; layout(location = 0) out vec4 c; layout(binding = 0) uniform N { int n; };"
    "layout(binding = 2) uniform sampler2D t;";

/// `declarations` are on line 3, and `body` starts on line 5.
CompileResult compileFragment(Target target, std::string_view declarations, std::string_view body,
                              CompileOptions options = {}) {
    return compile(
        {glsl::Stage::Fragment,
         fmt::format("#version 450\n{}\n{}\nvoid main() {{\n{}\n}}\n", commonDeclarations, declarations, body),
         {target},
         options,
         {{0, 0, 0, 0, 0}, {2, 0, 0, 0, 0}, {3, 1, 1, 1, 4}}});
}

std::string translated(Target target, std::string_view declarations, std::string_view body,
                       Optimization optimization = Optimization::Speed) {
    const CompileResult result = compileFragment(target, declarations, body, {optimization});
    return result.faults.empty() ? result.objects.at(0).content : "fault: " + result.faults[0].text;
}

TEST_CASE("A job gives one object for each of its targets, in order") {
    const CompileResult result = compile({glsl::Stage::Vertex,
                                          "#version 450\nvoid main() { gl_Position = vec4(1); }",
                                          {Target::Spirv, Target::Msl, Target::Hlsl}});
    REQUIRE(result.objects.size() == 3);
    CHECK_THAT(disassemble(result.objects[0].content), Contains("OpEntryPoint Vertex"));
    CHECK_THAT(result.objects[1].content, Contains(fmt::format(" {}(", result.objects[1].entryPoint)));
    CHECK(checkHlsl(result.objects[2].content, glsl::Stage::Vertex, result.objects[2].entryPoint).empty());
}

TEST_CASE("A loop is kept from FXC's unrolling only where that would fail") {
    const auto [body, isKept] = GENERATE(table<std::string, bool>({
        {"for (float x = u.x; x < 1; x += 0.1) c += texture(t, vec2(x));", true},
        {"while (c.x < 4) c += dFdx(c);", true},
        {"if (u.x > 0) for (int i = 0; i < n; ++i) c += texture(t, c.xy);", true},
        {"if (u.x > 0) return; for (int i = 0; i < n; ++i) c += texture(t, c.xy);", true},
        {"for (int i = 0; i < 2000; ++i) { c += texture(t, c.xy); if (c.x > 3) break; }", true},
        {"for (int i = 0; i < 8; ++i) { c += texture(t, c.xy); if (c.x > 3) break; }", false},
        {"for (int i = 0; i < n; ++i) c += texture(t, c.xy);", false},
        {"while (c.x < 4) c += textureLod(t, c.xy, 0);", false},
    }));
    INFO(body);
    for (const Optimization level : {Optimization::None, Optimization::Speed})
        CHECK((translated(Target::Hlsl, "", "c = u;" + body, level).find("[loop]") != std::string::npos) == isKept);
}

TEST_CASE("A loop that hands on values keeps a form that FXC can compile") {
    const auto hlsl = [](std::string_view statement) {
        return translated(Target::Hlsl, "layout(binding = 3) uniform sampler2D s[4];",
                          fmt::format("vec4 v = u, p = u; for (int i = 0; i < 4; ++i) {{ {} if (p.x > 1) break; }}"
                                      "c = v + p;",
                                      statement));
    };
    CHECK_THAT(hlsl("p += texture(t, p.xy);"), Contains("[loop]"));
    for (const char* statement : {"p += texture(s[i], p.xy);", "v[i] = p.y; p += sin(p);"})
        CHECK_THAT(hlsl(statement), Contains(" < 4; ") && !Contains("for (;;)") && !Contains("[loop]"));
    CHECK_THAT(hlsl("p += sin(p);"), !Contains("[loop]"));
}

TEST_CASE("A counter is no constant after a loop that may end early") {
    const std::string loop = "c = u; int i = 0; for (; i < 3; ++i) if (u[i] > 1) break;";
    for (const Optimization level : {Optimization::None, Optimization::Speed}) {
        CHECK_THAT(translated(Target::Hlsl, "", loop + "c[i] = 0;", level), Contains(" == 3) ? 0.0f : "));
        CHECK_THAT(translated(Target::Hlsl, "layout(binding = 3) uniform sampler2D s[4];",
                              loop + "c = texture(s[i], u.xy);", level),
                   Contains("a subscript that is not constant"));
    }
}

TEST_CASE("A counter is no constant after a continue that is decided at run time") {
    for (const Optimization level : {Optimization::None, Optimization::Speed}) {
        const auto hlsl = [&](std::string_view body) {
            return translated(Target::Hlsl, "layout(binding = 3) uniform sampler2D s[4];",
                              fmt::format("c = u; for (int i = 0; i < 4; ++i) {{ {} }}", body), level);
        };
        CHECK_THAT(hlsl("if (u[i] > 1) continue; c[i] = 0;"), Contains(" == 3) ? 0.0f : "));
        CHECK_THAT(hlsl("if (c.x > 1) continue; c += texture(s[i], u.xy);"),
                   Contains("a subscript that is not constant"));
        CHECK_THAT(hlsl("if (i == 2) continue; c += texture(s[i], u.xy);"), !Contains("fault"));
        CHECK_THAT(hlsl("c += texture(s[i], u.xy); if (c.x > 1) continue; c *= c;"), !Contains("fault"));
    }
}

TEST_CASE("An invariant matrix is computed precisely, but is not a precise matrix") {
    const auto [declaration, matrix] = GENERATE(table<std::string, std::string>({
        {"invariant out mat2 m;", "m"},
        {"invariant out mat2 m[2];", "m[1]"},
        {"out B { invariant mat2 m; } b;", "b.m"},
    }));
    const CompileResult result =
        compile({glsl::Stage::Vertex,
                 fmt::format("#version 450\nlayout(location = 0) in vec4 p; layout(location = 0) {}"
                             "void main() {{ {} = mat2(p * p + p); gl_Position = p; }}",
                             declaration, matrix),
                 {Target::Hlsl}});
    CHECK_THAT(result.objects.at(0).content,
               Contains("precise float2 ") && !Contains("precise float2x2") && Contains("    float2x2 "));
}

TEST_CASE("A struct that is renamed has one name in all its layouts") {
    CHECK_THAT(
        translated(Target::Hlsl,
                   "struct int3 { vec4 v; }; struct Outer { int3 inner; }; layout(binding = 3) uniform U { Outer "
                   "o; }; vec4 f(Outer x) { return x.inner.v; }",
                   "c = f(o);", Optimization::None),
        Contains("struct int3_1") && Contains("int3_1 inner;") && !Contains("int3_2"));
}

TEST_CASE("MSL's varyings keep clear of its macros and of SPIRV-Cross's own names") {
    CHECK_THAT(translated(Target::Msl, "layout(location = 1) in CHAR_BIT { vec4 a; } b;", "c = b.a;"),
               Contains("struct CHAR_BIT_1\n"));
    CHECK_THAT(translated(Target::Msl, "layout(location = 1) in B { vec4 MAX; } FLT;", "c = FLT.MAX;"),
               Contains("float4 FLT_1_MAX [[") && !Contains("FLT_MAX"));
    CHECK_THAT(translated(Target::Msl, "layout(location = 1) in vec4 _m0;", "c = _m0;"),
               Contains("float4 _m0_1 [[") && Contains("in._m0_1;"));
}

TEST_CASE("In MSL, an array from a block becomes a member element by element") {
    // The subscripts are unsigned where we take the array apart, and signed where a newer glslang already has.
    CHECK_THAT(translated(Target::Msl, "layout(binding = 3) uniform B { vec4 v[2]; } b; struct S { vec4 v[2]; };",
                          "c = b.v[n]; S s = S(b.v); c += s.v[n];", Optimization::None),
               (Contains("({ b.v[0u], b.v[1u] })") || Contains("({ b.v[0], b.v[1] })")) && !Contains("S{ b.v }"));
}

TEST_CASE("Names are changed only where they are in the target's way") {
    const auto hlsl = [](std::string_view declarations, std::string_view body) {
        return translated(Target::Hlsl, declarations, body, Optimization::None);
    };
    CHECK_THAT(hlsl("float frac(float x) { return 0.25; }", "c = vec4(frac(u.x), fract(u.yzw));"),
               Contains("float frac_1(float x)") && Contains("frac(u.yzw)"));
    CHECK_THAT(hlsl("", "float lerp = u.x; c = mix(u, u.yxwz, lerp);"), Contains("float lerp_1 = "));
    CHECK_THAT(hlsl("", "float lerp = u.x; c = u * lerp;"), Contains("float lerp = "));
    CHECK_THAT(hlsl("layout(binding = 3) uniform B { vec4 b; } a;", "vec4 a_b = u; c = a.b + a_b;"),
               Contains("c = a_1_b + a_b"));
    CHECK_THAT(translated(Target::Msl, "struct vertex { vec4 new; };",
                          "vertex tSmplr = vertex(u); c = texture(t, tSmplr.new.xy);", Optimization::None),
               Contains("struct vertex_1") && Contains("float4 new_1;") && Contains("t_1.sample(t_1Smplr"));
}

TEST_CASE("HLSL starts at zero what may be read unset, and nothing else") {
    CHECK_THAT(translated(Target::Hlsl, "", "vec4 a; a.xy = u.xy; c = a;", Optimization::None),
               Contains("a = 0.0f.xxxx;"));
    CHECK_THAT(translated(Target::Hlsl, "", "vec4 a; a.xy = u.xy; c = a;"), Contains(" = 0.0f.xxxx;"));
    CHECK_THAT(translated(Target::Hlsl, "void f(out vec4 a) { a.x = 1; }", "f(c);", Optimization::None),
               Contains("param = 0.0f.xxxx;"));
    CHECK_THAT(translated(Target::Hlsl, "void f(out vec4 a) { a.xy = u.xy; a.zw = u.xy; }", "vec4 a; f(a); c = a;",
                          Optimization::None),
               !Contains("0.0f.xxxx"));
}

TEST_CASE("FXC gets no continue inside a switch") {
    CHECK_THAT(translated(Target::Hlsl, "", "for (int i = 0; i < n; ++i) { switch (i) { case 0: continue; } c += u; }",
                          Optimization::None),
               Contains("spvContinue0 = true; break;") && Contains("if (spvContinue0) { continue; }"));
}

TEST_CASE("What a target cannot express is a fault at its line, with the version that would do") {
    const auto [target, version, declarations, statement, text, help] =
        GENERATE(table<Target, std::uint32_t, std::string, std::string, std::string, std::string>({
            {Target::Hlsl, 40, "", "c = textureGather(t, u.xy);", "textureGather", "--hlsl-version 4.1"},
            {Target::Hlsl, 41, "", "c = dFdxFine(u);", "fine or coarse", "--hlsl-version 5.0"},
            {Target::Hlsl, 50, "layout(binding = 3) uniform sampler2D s[2];", "c = texture(s[n], u.xy);", "subscript",
             "--hlsl-version 5.1"},
            {Target::Hlsl, 50, "", "c = vec4(gl_HelperInvocation);", "FXC", "--hlsl-version 6.0"},
            {Target::Hlsl, 50, "layout(binding = 3) uniform isampler2D s;", "c = texture(s, u.xy);", "non-float", ""},
            {Target::Msl, 21, "", "c = textureQueryLod(t, u.xy).xyxy;", "textureQueryLod", "--msl-version 2.2"},
            {Target::Msl, 30, "", "c = vec4(sqrt(double(u.x)));", "doubles", ""},
        }));
    const CompileResult result = compileFragment(target, declarations, "c = u;\n" + statement,
                                                 {Optimization::Speed, true, {{0, version, version}}});
    REQUIRE(result.faults.size() == 1);
    CHECK(result.faults[0].line == 6);
    CHECK_THAT(result.faults[0].text + " " + result.faults[0].help, Contains(text) && Contains(help));
    CHECK(result.objects.empty());
}

TEST_CASE("A sampler array may be subscripted by the counter of a loop that unrolls") {
    for (const Optimization level : {Optimization::None, Optimization::Speed})
        CHECK_THAT(translated(Target::Hlsl, "layout(binding = 3) uniform sampler2D s[2];",
                              "for (int i = 0; i < 2; ++i) c += texture(s[i], u.xy);", level),
                   !Contains("fault"));
}

TEST_CASE("An image's atomic operations get a Metal buffer of their own") {
    const CompileResult result = compileFragment(Target::Msl, "layout(binding = 3, r32ui) uniform uimage2D counts;",
                                                 "c = vec4(imageAtomicAdd(counts, ivec2(n), 1u));");
    CHECK_THAT(result.objects.at(0).content, Contains("counts_atomic [[buffer(4)]]"));
    CHECK(result.used.builtinBuffers == std::vector<BuiltinBuffer>{{Resource::Builtin::ImageAtomics, 4, 3}});
}

} // namespace
} // namespace shaderbake
