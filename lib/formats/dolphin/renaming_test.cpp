#include "formats/dolphin/mod_test.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::dolphin::samples;

namespace {

std::string replaceEach(std::string text, const std::string& from, const std::string& to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

} // namespace

TEST_CASE("a global is reported exactly when the shader does not survive its renaming") {
    const std::string body = R"(
#if defined(API_VULKAN)
    struct Lamp { vec3 direction; float power; } lamp = Lamp(vec3(1), 2.0f);
#else
    Lamp lamp = unreachable(smoothstep);
#endif
    float total_weight = 1e1;
    for (int j = 0; j < 2; ++j) total_weight += length(lamp.direction) * lamp.power;
    return texture(samp[0], data.texcoord[0]).wzyx * data.final_color * total_weight * @;)";
    std::size_t broken = 0, sound = 0;
    for (const std::string name : {"color", "tex",  "weight", "f",   "z",   "or",  "len",   "pow",  "direct", "dir_",
                                   "amp",   "fine", "ret",    "vec", "dat", "Lam", "total", "gain", "ure",    "ind"}) {
        // With no initialiser Dolphin does not collect it, so this compiles just what Dolphin would have made.
        const std::string use = replaceEach(body, "@", name);
        const Verdict truth = checkMod(mod(replaceEach(shader(use, "float " + name + ";"), name, name + "_0")));
        const Verdict verdict = checkMod(mod(shader(use, "const float " + name + " = 1.0;")));
        INFO(name << "\n" << verdict.messages << truth.messages);
        CHECK(verdict.status == truth.status);
        CHECK(verdict.says("the global '" + name + "'") == (truth.status != 0));
        ++(truth.status != 0 ? broken : sound);
    }
    CHECK(broken >= 8);
    CHECK(sound >= 8);
}

TEST_CASE("the cause of a bad renaming is named") {
    struct Row {
        std::string before, body, words;
    };
    const std::string one = "return vec4(1);";
    for (const Row& row : std::vector<Row>{
             {"vec4 color = vec4(1);", "return data.final_color;", "'final_color' becomes 'final_color_0'"},
             {"#define COORD 1", "return TEX_COORD0.xyxy;", "'TEX_COORD0' becomes 'TEX_COORD_00'"},
             {"#define METAL 1", "#ifdef API_METAL\n#endif\n" + one, "'API_METAL' becomes"},
             {"const float dat = 1.0;", "return TEX_COORD0.xyxy;", "'data' becomes 'dat_0a'"},
             {"const float E = 2.718;", "return vec4(E);", "inside '_DOLPHIN_TEMP_'"},
             {"vec3 pow(vec3 v, float p) { return pow(v, vec3(p)); }", one, "'pow' becomes 'pow_0'"},
             {"struct Ray { vec3 normal; }; const float normal = 1.0;", "return data.normal.xyzz;", "'normal' becomes"},
             {"const float sizes[1u] = float[](1.0);", one, "mistakes 'u' for a global"},
             {"void helper() { /* { */ }", one, "in a comment"},
             {"float helper() { /* } */ return float(1); }", one, "in a comment"},
             {"#ifdef API_D3D\nvoid helper(int) {\n#else\nvoid helper() {\n#endif\n}", one, "every branch"},
             {"#define \tGAIN 1", one, "hangs"},
             {"struct Light { vec3 at; };", one, "per-pixel lighting"},
             {"vec4 color;", one, "declares 'color' itself"}}) {
        const Verdict verdict = checkMod(mod(shader(row.body, row.before)));
        INFO(row.before << "\n" << verdict.messages);
        CHECK(verdict.status == 1);
        CHECK(verdict.faults == 1);
        CHECK(verdict.says(row.words));
    }
}

TEST_CASE("what renaming leaves sound is accepted") {
    for (const auto& [before, body] : std::vector<std::pair<std::string, std::string>>{
             {"#define lerp(from, to) mix(from, to, 0.5)", "return lerp(vec4(0), vec4(1));"},
             {"float frac(float v) { return v - floor(v); }", "return vec4(frac(1.5));"},
             {"int iround(float v); int iround(float v) { return 1; }", "return vec4(iround(1.0));"},
             {"const float PI = 3.14, TWO_PI = 2.0 * PI;", "return vec4(TWO_PI); // { }"},
             {"const float g_Time = 1.0; const vec3 dolphinColor = vec3(1);", "return vec4(dolphinColor, g_Time);"},
             {"const float step_size = 1.0;\n#define LATER step_size_twice",
              "float step_size_twice = 2.0; return vec4(LATER);"},
             {"const float tex = 1.0;\n#define UNUSED texture", "#if 0\ntexture\n#endif\nreturn vec4(tex);"},
             {"struct Ray { vec3 normal; }; const float normal = 1.0;", "Ray rays[1]; return rays[0].normal.xyzz;"}}) {
        const Verdict verdict = checkMod(mod(shader(body, before)));
        INFO(before << "\n" << verdict.messages);
        CHECK(verdict.status == 0);
        CHECK(verdict.faults == 0);
    }
}

TEST_CASE("an overload of a built-in hides it") {
    const Verdict verdict = checkMod(mod(shader("return vec4(abs(-1.0));", "bool abs(bool b) { return b; }")));
    INFO(verdict.messages);
    CHECK(verdict.status == 1);
    CHECK(verdict.says("none reaches the built-in"));
}
