// --compat jme against the loader of jMonkeyEngine 3.9, whose refusals these were compared with.
#include "harness/harness.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

const std::string whiteFragment = "void main() { gl_FragColor = vec4(1.0); }\n";

Files importing(const std::string& lines) {
    Files files = classicPack("Float Gain", "", lines + whiteFragment);
    files["a.glsllib"] = files["a.glsl"] = files["a.h"] = files["a.frag"] = files["Lib/a.glsl"] = "// Nothing.\n";
    files["notes.glsllib"] = "/* Nothing. */\n";
    files["outer.glsllib"] = "#import \"a.glsllib\"\n";
    return files;
}

void checkOnlyEngineRefuses(const Files& files, const std::string& message) {
    CHECK(check(files).status == 0);
    const Outcome result = check(files, {"--compat", "jme"});
    CHECK(result.status == 1);
    CHECK_THAT(result.messages, Contains(message));
}

} // namespace

TEST_CASE("imports that the engine's loader refuses") {
    const auto [lines, message] = GENERATE(table<std::string, std::string>({
        {"#import \"a.h\"\n", "ends in .glsl or .glsllib"},
        {"#import \"a.frag\"\n", "ends in .glsl or .glsllib"},
        {"#import \"Lib\\a.glsl\"\n", "backslash"},
        {"/* Needed: */ #import \"a.glsl\"\n", "only at the start of a line"},
        {"/*\n#import \"gone.glsl\"\n*/\n", "m.frag:2:10: error: jMonkeyEngine follows an #import even in a block"},
        {"/*\n#import \"notes.glsllib\"\n*/\n", "ends the comment"},
        {"/*\n#import \"outer.glsllib\"\n*/\n#import \"a.glsllib\"\n", "m.frag:4:10: error: jMonkeyEngine skips"},
    }));
    checkOnlyEngineRefuses(importing(lines), message);
}

TEST_CASE("imports that the engine's loader takes") {
    const std::string lines = GENERATE(as<std::string>{}, "#import \"/a.glsl\"\n", "// #import \"gone.glsl\"\n",
                                       "/* #import \"gone.glsl\" */\n", "/*\n#import \"a.glsl\"\n*/\n",
                                       "#import \"notes.glsllib\"\n/*\n#import \"notes.glsllib\"\n*/\n");
    CHECK(check(importing(lines), {"--compat", "jme"}).messages.empty());
}

TEST_CASE("statements that the engine's loader refuses") {
    const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
        {"m.frag", "m.glsl", "loads a shader only from"},
        {"MaterialDef M", "MaterialDef", "needs a name"},
        {"MaterialDef M", "MaterialDef M : Base", "no ':'"},
        {"Technique", "Technique\tGlow", "not a tab"},
        {"Technique", "Technique Soft Glow", "only one word"},
        {"Defines", "LightMode\tMultiPass; Defines", "not a tab"},
        {"Technique",
         "\xC2\xA0"
         "Technique",
         "no-break space"},
        {"Float Gain", "Texture2D Map : c:a.png", "only one ':'"},
    }));
    Files files = importing("");
    files["m.glsl"] = whiteFragment;
    files["M.j3md"] = replaced(files["M.j3md"], from, to);
    checkOnlyEngineRefuses(files, message);
}

TEST_CASE("in a Java project the engine looks for paths only from the resources folder") {
    Files files;
    for (const auto& [name, text] : classicPack("", "", whiteFragment))
        files["src/main/resources/Water/" + name] = text;
    checkOnlyEngineRefuses(files, "write 'Water/m.vert'");
    CHECK(check(files, {"src/main/resources", "--compat", "jme"}).errors == 2);
    CHECK(check(files, {"src/main/resources/Water/M.j3md", "--compat", "jme"}).errors == 2);
    CHECK(check(files, {"--compat", "jme", "-I", "src/main/resources/Water"}).status == 0);

    std::string& definition = files["src/main/resources/Water/M.j3md"];
    definition = replaced(replaced(definition, "m.vert", "Water/m.vert"), "m.frag", "Water/m.frag");
    CHECK(check(files, {"--compat", "jme"}).status == 0);
    definition = replaced(replaced(definition, ": Water", ": src/main/resources/Water"), ": Water",
                          ": src/main/resources/Water");
    checkOnlyEngineRefuses(files, "write 'Water/m.frag'");
}

TEST_CASE("a binding that lacks its colon or its parameter defines the macro always") {
    const std::string binding = GENERATE("GAIN Gain", "GAIN :");
    const Outcome result =
        check(classicPack("Float Gain", binding, "#ifndef GAIN\n#error unset\n#endif\n" + whiteFragment));
    CHECK(result.status == 0);
    CHECK_THAT(result.messages, Contains("GAIN is bound to no parameter, so it is always defined"));
}
