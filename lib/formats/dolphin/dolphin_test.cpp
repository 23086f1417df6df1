#include "formats/dolphin/mod_test.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::dolphin::samples;
using testing::Files;
using testing::replaced;

namespace {

const std::string plain = shader("return data.final_color;", "// A B");
const testing::Words everyDraw{"--permutations", "all"};

/// Exactly one fault, at `place`.
void requireFault(const Verdict& verdict, int status, const std::string& place, const std::string& words) {
    INFO(verdict.messages);
    CAPTURE(place, words);
    CHECK(verdict.status == status);
    CHECK(verdict.faults == 1);
    CHECK(verdict.says(place));
    CHECK(verdict.says(words));
}

void requireClean(const Verdict& verdict) {
    INFO(verdict.messages);
    CHECK(verdict.status == 0);
    CHECK(verdict.faults == 0);
}

} // namespace

TEST_CASE("a shader is given the draw's data, and only dialect C keeps its alpha") {
    render::DrawCall call;
    call.mesh.attributes["inColor"] = render::Attribute::constant({0.5, 0, 0, 0.25});
    call.mesh.attributes["inTexCoord2"] = render::Attribute::constant({0.75, 0, 0});
    call.uniforms["g_DolphinTexmapCoords"] = {1, 0, 0, 0, 0, 0, 0, 0};
    const std::string colour = "vec4(data.final_color.r, TEX_COORD0.x, data.texcoord_count, 0.125)";
    CHECK(testing::drawPixel(mod(shader("return " + colour + ";")), {"-D", "TexCoords=3"}, call) == "0.5 0.75 3 0.25");
    CHECK(
        testing::drawPixel(mod("CustomShaderOutput custom_main(in CustomShaderData data) { return CustomShaderOutput(" +
                               colour + "); }"),
                           {"-D", "TexCoords=2"}, call) == "0.5 0.75 2 0.125");
}

TEST_CASE("lights and TEV stages come from uniforms") {
    render::DrawCall call;
    (call.uniforms["g_DolphinLights"] = std::vector<double>(640))[348] = 0.5;    // Light 17, red.
    (call.uniforms["g_DolphinTevValues"] = std::vector<double>(320))[71] = 0.25; // Stage 3, input 2, alpha.
    call.mesh.attributes["inColor"] = render::Attribute::constant({0, 0, 0, 1});
    const std::string body = "return vec4(data.lights_chan1_color[1].color.r, data.tev_stages[3].input_alpha[2].value,"
                             "CUSTOM_SHADER_TEV_STAGE_INPUT_TYPE_UNUSED, 0);";
    CHECK(testing::drawPixel(mod(shader(body)), {"-D", "TexCoords=1"}, call) == "0.5 0.25 6 1");
}

TEST_CASE("uniforms, samplers and aliases bake to every target") {
    const Files files =
        mod(shader("#ifdef HAS_B\n#error\n#endif\n#if HAS_A\n"
                   "float4 c = lerp(texture(samp_A, TEX_COORD0), texture(samp[0], data.texcoord[0]), 0.5);"
                   "\n#endif\nreturn custom_uniforms.On ? c * custom_uniforms.Tint.x : vec4(iround(c));"),
            property("sampler2d", "A", "\"\"") + "," + property("Sampler2D", "B", "\"\"") + "," +
                property("rgb", "Tint", "[1,1,1]") + "," + property("bool", "On"),
            value("texture_asset", "A", "\"pic\"") + "," + value("bool", "On", "true") + "," +
                value("texture_asset", "B", "\"\"") + "," + value("float3", "Tint", "[0,1,2]"));
    requireClean(checkMod(files, {"-t", "spirv,msl,hlsl,glsl", "--glsl-version", "330", "-D", "TexCoords=1"}));
    CHECK_THAT(testing::emit(files, {"metadata.json", "-t", "source", "--stage", "fragment"}).output,
               Catch::Contains("bool On_padding_4;\n    vec3 Tint;\n    float Tint_padding_4;\n} custom_uniforms;"));
}

TEST_CASE("faults in metadata.json") {
    struct Row {
        std::string from, to;
        int status, line;
        std::string words;
    };
    const std::string name = "tex1_64x64_0123456789abcdef_14";
    const std::string another = R"("targets": [{"type": )";
    for (const Row& row : std::vector<Row>{
             {R"("mat"}])", R"("matt"}])", 1, 5, "did you mean 'mat'?"},
             {R"("mat"}])", R"("m.material.json"}])", 1, 5, "not its file's: 'mat'"},
             {R"("mat"}])", R"("sh"}])", 1, 5, "'sh' is not a material"},
             {R"("mat"}])", R"("mat"}, {"pixel_material_asset": "mat"}])", 1, 5, "exactly one pass, not 2"},
             {R"("s.glsl"}})", R"("s.glsl"}}, {"name": "sh", "data": {}})", 1, 3, "two assets named 'sh'"},
             {"s.glsl", "S.glsl", 1, 3, "letter case"},
             {"s.glsl", "../s.glsl", 1, 3, "outside the mod"},
             {"s.glsl", "/s.glsl", 1, 3, "outside the mod"},
             {"s.glsl", ".\\\\s.glsl", 0, 3, "only on Windows"},
             {R"("group": "Walls")", R"("group": "Wals")", 0, 4, "did you mean 'Walls'?"},
             {"draw_started", "Draw_Started", 1, 7, "did you mean 'draw_started'?"},
             {"draw_started", "create_texture", 0, 4, "no draw_started target"},
             {name, name + ".png", 0, 7, "has an extension"},
             {"abcdef", "abcdeg", 0, 7, "hexadecimal"},
             {name, "efb1_80x60_6", 1, 7, "lacks its count"},
             {R"("targets": [)", another + R"("efb", "texture_filename": "efb1_n1_80x60_7"},)", 1, 6, "texture format"},
             {R"("targets": [)", another + R"("xfb", "texture_filename": "x"},)", 1, 6, "one 'x'"},
             {R"("targets": [)", another + R"("projection", "value": "4d"},)", 1, 6, "cannot be '4d'"},
             {R"("features": [)", R"("features": [{"group": "HUD", "action": "skp"},)", 0, 4, "did you mean 'skip'?"},
             {R"("features": [)", R"("features": [{"group": "HUD", "action": "move", "action_data": {"x": 1}},)", 0, 4,
              "did you mean 'X'?"},
             {R"("features": [)", R"("features": [3,)", 1, 4, "must be an object"},
             {"]}]}", "]},]}", 1, 7, "invalid JSON"},
             {"{", "\xEF\xBB\xBF{", 0, 1, "byte-order mark"}}) {
        Files files = mod(plain);
        files["metadata.json"] = replaced(metadata, row.from, row.to);
        requireFault(checkMod(files), row.status, "metadata.json:" + std::to_string(row.line) + ":", row.words);
    }
}

TEST_CASE("what Dolphin passes over in silence is one error, with its cause") {
    struct Row {
        std::string body, properties, values, place, words;
    };
    const std::string number = "return vec4(custom_uniforms.A);", picture = "return texture(samp_B, TEX_COORD0);";
    const std::string a = property("float", "A", "1"), b = property("sampler2d", "B", "\"\"");
    const std::string setA = value("float", "A", "2"), setB = value("texture_asset", "B", "\"pic\"");
    const auto both = [](const std::string& first, const std::string& second) { return first + "," + second; };
    for (const Row& row : std::vector<Row>{
             {picture, b, value("texture_asset", "B!", "\"pic\""), "m.material.json:2:15", "cannot be a name"},
             {picture, property("sampler2d", "B"), setB, "s.shader.json:2:15", "never declares samp_B"},
             {number, a, value("float", "A"), "m.material.json:2:15", "has no 'value'"},
             {number, a, "", "m.material.json:1:", "no value for 'A'"},
             {number, a, both(setA, value("int", "Zed", "1")), "m.material.json:2:", "no property 'Zed'"},
             {number, a, value("float", "a", "1"), "m.material.json:2:15", "did you mean 'A'?"},
             {number, a, value("int", "A", "1"), "m.material.json:2:15", "is int here but float"},
             {number, a, both(setA, setA), "m.material.json:2:", "listed twice"},
             {number, a, value("float", "A", "[1]"), "m.material.json:2:", "must be a number"},
             {number, property("rgba", "A"), value("rgba", "A", "[1,1,1,1]"), "m.material.json:2:", "write 'float4'"},
             {number, property("rgba", "A"), value("float4", "A", "[1]"), "m.material.json:2:", "array of 4 numbers"},
             {picture + "// A", both(a, b), both(setA, setB), "m.material.json:2:", "before the other values"},
             {picture, both(a, b), both(setB, setA), "s.shader.json:2:15", "'A' is nowhere in s.glsl"},
             {picture, b, value("texture_asset", "B", "\"\""), "s.glsl:3:16", "#ifdef HAS_B"},
             {picture, b, value("texture_asset", "B", "\"lost\""), "m.material.json:2:", "no asset named 'lost'"},
             {"return texture(samp_B, data.normal);", property("samplercube", "B", "\"\""), setB,
              "m.material.json:2:15", "no cube map"},
             {"return vec4(A);", a, setA, "s.glsl:3:13", "did you mean 'custom_uniforms.A'?"}})
        requireFault(checkMod(mod(shader(row.body), row.properties, row.values)), 1, row.place, row.words);
}

TEST_CASE("textures and their descriptions") {
    const Files good = mod(plain, property("sampler2d", "A", "\"\""), value("texture_asset", "A", "\"pic\""));
    Files files = good;
    files["p.png"] = "JFIF";
    requireFault(checkMod(files), 1, "metadata.json:1:", "is not a PNG");
    files = good;
    files["metadata.json"] = replaced(files["metadata.json"], R"("p.png")", R"("p.png", "metadata": "p.json")");
    files["p.json"] = R"({"type": "Texture2D", "texture_mode": "repeat", "texture_filter": "point"})";
    requireClean(checkMod(files));
    files["p.json"] = replaced(files["p.json"], "repeat", "wrap");
    requireFault(checkMod(files), 1, "p.json:1:39", "clamp, repeat, mirrored_repeat");
    files["p.json"] = R"({"type": "texturecube"})";
    requireFault(checkMod(files), 1, "metadata.json:1:", "DDS cube map");

    std::vector<std::string> properties, values;
    for (const char* name : {"c", "u", "s", "t", "o", "m", "a", "i", "n"}) {
        properties.push_back(property("sampler2d", name, "\"\""));
        values.push_back(value("texture_asset", name, "\"pic\""));
    }
    requireFault(checkMod(mod(plain, join(properties, ","), join(values, ",\n"))), 1, "m.material.json:10:", "no slot");
}

TEST_CASE("faults in the code are laid at the author's line") {
    struct Row {
        std::string glsl, place, words;
    };
    for (const Row& row : std::vector<Row>{
             {shader("return vec4(normal, normal.x);"), "s.glsl:3:13", "did you mean 'data.normal'?"},
             {shader("return vec4(lost);"), "s.glsl:3:13", "undeclared identifier 'lost'"},
             {shader("return vec4(data.texcoord[8], 1);"), "s.glsl:3:", "out of range"},
             {shader("return vec4(1);", "#version 450"), "s.glsl:1:2", "cannot have a #version"},
             {shader("#if CUSTOM_SHADER_API_VERSION > 0\n#endif\nreturn vec4(1);"), "s.glsl:3:5", "semicolon"},
             {"vec4 custom_main(in CustomShaderData d) {\nreturn TEX_COORD0.xyxy; }", "s.glsl:2:8", "named 'data'"},
             {shader("if (true) { return vec4(1);"), "s.glsl:2:44", "never closed"},
             {"vec4 custom_main(in CustomShaderData data);", "s.glsl:1:6", "has no body"},
             {"void main() {}", "s.glsl:1:6", "no function custom_main"},
             {"vec4 custom_main() { return vec4(1); }", "s.glsl:1:6", "one parameter"},
             {"void custom_main(CustomShaderData data) {}", "s.glsl:1:6", "not void"}})
        requireFault(checkMod(mod(row.glsl)), 1, row.place, row.words);
}

TEST_CASE("every backend is checked") {
    const Files files = mod(shader("#ifdef API_METAL\nreturn lost;\n#endif\nreturn vec4(1);"));
    requireFault(checkMod(files, {"-D", "TexCoords=1"}), 1, "s.glsl:4:8", "Backend=Metal");
}

TEST_CASE("a shader that suits only some draws is a warning, and an error for the others") {
    const Files second = mod(shader("const int next = 1; return vec4(data.texcoord[next + 5], 1);"));
    requireFault(checkMod(second, everyDraw), 0, "s.glsl:3:38", "at least 7 texture coordinates");
    CHECK(checkMod(second, {"-D", "TexCoords=6"}).status == 1);
    requireClean(
        checkMod(mod(shader("return vec4(data.texcoord[min(1, data.texcoord.length() - 1)], 1);")), everyDraw));

    const testing::Words everyTexture{"-D", "TexCoords=1"};
    requireFault(checkMod(mod(shader("return TEX_COORD1.xyxy;")), everyTexture), 0, "s.glsl:3:8",
                 "at least 2 textures");
    requireClean(
        checkMod(mod(shader("#ifdef TEX_COORD1\nreturn TEX_COORD1.xyxy;\n#endif\nreturn vec4(1);")), everyTexture));
    requireClean(checkMod(mod(shader("#ifndef TEX_COORD1\n#error\n#endif\nreturn TEX_COORD1.xyxy;")), everyTexture));
    requireFault(checkMod(mod(shader("#ifdef TEX_COORD2\nreturn lost;\n#endif\nreturn vec4(1);")), everyTexture), 1,
                 "s.glsl:4:8", "Textures=3");
}

TEST_CASE("other dialects are named, not judged") {
    requireFault(checkMod(mod(shader("return texture(samp[A_UNIT], A_COORD);"), property("sampler2d", "A"),
                              value("texture_asset", "A", "\"pic\""))),
                 0, "s.glsl:3:21", "dialect A");
    requireFault(checkMod(mod("void process_fragment(in DolphinFragmentInput i, out DolphinFragmentOutput o) {}")), 0,
                 "s.glsl:1:6", "dialect D");
    Files files = mod(plain);
    files["metadata.json"] =
        replaced(metadata, R"("passes": [{"pixel_material_asset": "mat"}])", R"("material_asset": "mat")");
    requireFault(checkMod(files), 0, "metadata.json:5:", "dialect D");
    files["metadata.json"] = replaced(files["metadata.json"], "s.glsl", "../neighbour/s.glsl");
    CHECK(checkMod(files).status == 0);
    files["metadata.json"] = replaced(files["metadata.json"], "../", "");
    CHECK(checkMod(files).says("cannot find 'neighbour/s.glsl'"));
}

TEST_CASE("mods are found among other files, damaged or not") {
    const std::string skip = R"({"features": [{"group": "HUD", "action": "skip"}]})";
    Files files{{"GALE01/metadata.json", skip},
                {"other/metadata.json", R"({"name": "an extension", "features": ["a"]})"},
                {"other/README.txt", ""},
                {"broken/metadata.json", "{ not ours"}};
    requireClean(checkMod(files));
    files["broken/GAL.txt"] = "";
    requireFault(checkMod(files), 1, "broken/metadata.json:1:", "invalid JSON");
    requireFault(checkMod({{"hud/metadata.json", skip}}), 0, "hud/metadata.json:1:1", "for no game");

    files.clear();
    for (const auto& [name, text] : mod(plain))
        files["one/" + name] = files["two/" + name] = text;
    CHECK(testing::programsOf(files) == testing::Words{"one/metadata.json:mat", "two/metadata.json:mat"});
}
