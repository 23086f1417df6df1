// The test command.
#include "base/strings.h"
#include "cli/run_test.h"
#include "golden/tester.h"
#include "render/png_codec.h"
#include "testing/catch.h"

#include <fmt/format.h>

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

const std::string soundShader = "void main() {\n#ifdef GLOW\ngl_FragColor = vec4(1.0);\n#else\n"
                                "gl_FragColor = vec4(0.25, 0.0, 0.0, 1.0);\n#endif\n}\n";
const std::string picture = "golden/M.j3md-Default/defaults.png", source = "golden/M.j3md-Default/source.frag";

Files glowPack(const std::string& folder = "", const std::string& project = R"({"golden": {"size": 8}})") {
    Files files{{folder + "shaderbake.json", project}};
    for (const auto& [name, content] : classicPack("Boolean Glow", "GLOW : Glow", soundShader))
        files[folder + name] = content;
    return files;
}

std::string tested(const TemporaryFolder& folder, int status, Words arguments = {}) {
    arguments.insert(arguments.begin(), "test");
    const Run result = run(folder, arguments);
    INFO(result.all());
    REQUIRE(result.status == status);
    return result.all();
}

} // namespace

TEST_CASE("a change fails with a diff, a difference picture and the command that accepts it") {
    skipUnlessCanDraw();
    const TemporaryFolder folder(glowPack());
    CHECK_THAT(tested(folder, 1), Contains("shaderbake test --update"));
    CHECK_FALSE(fs::exists(folder / "golden"));
    tested(folder, 0, {"--update", "--validate"});
    CHECK(render::decodePng(folder.read(picture)).picture->at(4, 4) == render::Rgba{64, 0, 0, 255});
    tested(folder, 0);

    folder.write("m.frag", replaced(soundShader, "0.25", "0.75"));
    CHECK_THAT(tested(folder, 1, {"--junit", "r.xml", "-U", "Glow", "--filter", "M.j3md"}),
               Contains("\n-gl_FragColor = vec4(0.25, 0.0, 0.0, 1.0);\n+gl_FragColor = vec4(0.75") &&
                   Contains("64 pixels off by up to 127/255") &&
                   Contains("shaderbake test --filter M.j3md -U Glow --update"));
    CHECK_THAT(folder.read("r.xml"), Contains("failures=\"1\"") && Contains("name=\"M.j3md:Default\"><failure"));
    CHECK(fs::exists(folder / "golden/M.j3md-Default/defaults.diff.png"));
    tested(folder, 0, {"--update"});
    CHECK_FALSE(fs::exists(folder / "golden/M.j3md-Default/defaults.diff.png"));
    tested(folder, 0);
}

TEST_CASE("line endings and faint changes of colour are no difference") {
    skipUnlessCanDraw();
    const TemporaryFolder folder(glowPack());
    tested(folder, 0, {"--update"});
    for (const auto& [name, content] : folder.contents()) {
        std::vector<std::string> lines;
        for (const std::string_view line : split(content, '\n'))
            lines.emplace_back(line);
        folder.write(name, join(lines, name.ends_with(".png") ? "\n" : "\r\n"));
    }
    folder.write(picture, render::encodePng(render::Picture::filled(8, 8, {66, 0, 0, 255})));
    const Files before = folder.contents();
    tested(folder, 0);
    tested(folder, 0, {"--update"});
    CHECK(folder.contents() == before);
    folder.write(picture, render::encodePng(render::Picture::filled(8, 8, {67, 0, 0, 255})));
    tested(folder, 1);
}

TEST_CASE("an update removes stale goldens and nothing else") {
    const TemporaryFolder folder(glowPack());
    folder.write("N.j3md", folder.read("M.j3md"));
    folder.write(source, "mine");
    CHECK_THAT(tested(folder, 1, {"--update"}), Contains("in the way"));
    CHECK(folder.contents("golden").size() == 1);
    fs::rename(folder / source, folder / "golden/M.j3md-Default/notes.txt");
    tested(folder, 0, {"--update"});

    const Files all = folder.contents("golden");
    for (const Words& part : {Words{"N.j3md"}, {"--filter", "N.j3"}, {"--only", "N.j3md"}, {"--no-images"}}) {
        Words arguments = part;
        arguments.emplace_back("--update");
        tested(folder, 0, arguments);
        CHECK(folder.contents("golden") == all);
    }
    tested(folder, 2, {"--filter", "nothing"});
    CHECK_THAT(tested(folder, 1, {"--skip", "*"}), Contains("nothing to do"));
    fs::remove(folder / "golden/N.j3md-Default/Glow.frag.spvasm");
    CHECK_THAT(tested(folder, 1), Contains("missing  golden/N.j3md-Default/Glow.frag.spvasm"));
    fs::remove(folder / "M.j3md");
    CHECK_THAT(tested(folder, 1), Contains("stale    golden/M.j3md-Default/"));
    tested(folder, 0, {"--update"});
    CHECK(folder.contents("golden/M.j3md-Default") == Files{{"notes.txt", "mine"}});
    tested(folder, 0);
}

TEST_CASE("a pack that breaks is not blessed unasked") {
    const TemporaryFolder folder(glowPack());
    tested(folder, 0, {"--update"});
    const Files sound = folder.contents("golden");
    folder.write("m.frag", replaced(soundShader, "vec4(1.0)", "glare"));
    CHECK_THAT(tested(folder, 1), Contains("glare") && Contains("--update --accept-errors"));
    CHECK_THAT(tested(folder, 1, {"--update"}), Contains("--accept-errors"));
    CHECK(folder.contents("golden") == sound);
    CHECK_THAT(tested(folder, 0, {"--update", "--accept-errors"}), Contains("glare") && Contains("broken"));
    CHECK_THAT(folder.read("golden/M.j3md-Default/diagnostics.txt"), Contains("m.frag:3:") && Contains("with Glow"));
    tested(folder, 0);

    folder.write("shaderbake.json", R"({"golden": {"mustFail": false}})");
    tested(folder, 1, {"--update", "--accept-errors"});
    folder.write("shaderbake.json", R"({"golden": {"mustFail": true}})");
    folder.write("m.frag", soundShader);
    CHECK_THAT(tested(folder, 1, {"--update"}), Contains("has no errors"));
    folder.write("shaderbake.json", R"({"golden": {"tolerence": 3}})");
    CHECK_THAT(tested(folder, 1, {"--update"}), Contains("did you mean 'tolerance'"));
}

TEST_CASE("each pack has its own settings and goldens, however it is reached") {
    Files files = glowPack("a/", R"({"targets": ["msl"], "golden": {"images": false}})");
    files.merge(glowPack("a/inner/"));
    files["a/inner/M.j3md"] = replaced(files["a/inner/M.j3md"], "m.vert", "gone.vert");
    files.merge(glowPack("b/"));
    const TemporaryFolder folder(files);
    tested(folder, 0, {"--update"});
    CHECK(folder.contents("a/golden").contains("M.j3md-Default/Glow.frag.metal"));
    CHECK(folder.contents("b/golden").contains("M.j3md-Default/Glow.frag.spvasm"));
    CHECK_FALSE(folder.contents("a/golden").contains("diagnostics.txt"));
    CHECK_THAT(folder.read("a/inner/golden/diagnostics.txt"), Catch::StartsWith("M.j3md:2:") && Contains("gone.vert"));

    const TemporaryFolder moved(folder.contents()), elsewhere;
    CHECK_THAT(tested(elsewhere, 0, {moved / "a/inner", moved / "b/M.j3md", moved / "a/"}),
               Contains("a/inner: 1 golden"));
    tested(elsewhere, 0, {moved.path().string(), "--golden", "kept", "--update"});
    CHECK(elsewhere.contents("kept/a.inner") == folder.contents("a/inner/golden"));
}

TEST_CASE("thousands of permutations need few goldens") {
    std::string parameters, defines, code;
    for (int i = 0; i < 14; ++i) {
        parameters += fmt::format("Boolean P{};", i);
        defines += fmt::format("D{0} : P{0};", i);
        code += fmt::format("#ifdef D{0}\nc += {0}.5;\n#endif\n", i);
    }
    const TemporaryFolder folder(
        classicPack(parameters, defines, "void main() { float c = 0.0;\n" + code + "gl_FragColor = vec4(c); }"));
    tested(folder, 0, {"--update", "--no-images"});
    CHECK(folder.contents("golden").size() < 16);
    CHECK_THAT(folder.read("golden/M.j3md-Default/program.txt"), Contains("-D P0") && Contains("-D P13"));
}

TEST_CASE("the index tells of upgrades, and is not trusted with paths") {
    const TemporaryFolder folder(glowPack());
    const auto withIndex = [&](std::string_view version, std::string_view file) {
        folder.write("golden/goldens.json",
                     fmt::format(R"({{"version": {}, "tools": {{"glslang": "7.0"}}, "options": {{"optimize": "s"}},)"
                                 R"("hasErrors": false, "files": ["{}"], "later": 1}})",
                                 version, file));
    };
    withIndex("1", "old.txt");
    CHECK_THAT(tested(folder, 1), Contains("upgrade") && Contains("glslang was 7.0") && Contains("optimize was s"));
    withIndex("2", "old.txt");
    CHECK_THAT(tested(folder, 3, {"--update"}), Contains("version 2"));
    folder.write("golden/goldens.json", "<<<<<<< HEAD\n{}");
    CHECK_THAT(tested(folder, 1), Contains("after a merge, take either side"));
    withIndex("1", "../m.frag");
    CHECK_THAT(tested(folder, 1, {"--update"}), Contains("is not a file in its folder"));
    createLink(folder.path(), folder / "golden/link");
    withIndex("1", "link/m.frag");
    tested(folder, 3, {"--update"});
    CHECK(folder.read("m.frag") == soundShader);
}

TEST_CASE("goldens with other ids and other spacing pass, and an update refreshes them") {
    const TemporaryFolder folder(glowPack("", R"({"golden": {"images": false}})"));
    tested(folder, 0, {"--update"});
    const Files fresh = folder.contents();
    const std::string spirv = "golden/M.j3md-Default/defaults.frag.spvasm";
    const std::string reflection = "golden/M.j3md-Default/defaults.frag.json";
    folder.write(spirv, replaced(folder.read(spirv), "%1 = ", "%9000 = "));
    folder.write(reflection, replaced(folder.read(reflection), "{", "{ "));
    tested(folder, 0);
    tested(folder, 0, {"--update"});
    CHECK(folder.contents() == fresh);

    folder.write(spirv, replaced(folder.read(spirv), "Location 0", "Location 1"));
    folder.write(reflection, replaced(folder.read(reflection), "{", R"({"workGroupSize": [1, 1, 1],)"));
    CHECK_THAT(tested(folder, 1), Contains("Location 1") && Contains("workGroupSize"));
}

TEST_CASE("without Vulkan, pictures are kept and skipped unless the pack insists") {
    skipUnlessCanDraw();
    const TemporaryFolder folder(glowPack());
    tested(folder, 0, {"--update"});
    const Files before = folder.contents();
    golden::Tester tester({.overrides = [](Settings&) {}, .updates = true, .device = {.loader = folder / "absent.so"}});
    const golden::Suite suite{folder.path(), folder / "golden"};
    const golden::Outcome outcome = tester.run(suite).value();
    CHECK(outcome.matches());
    CHECK_THAT(golden::toJunit({&outcome, 1}, ""), Contains("<skipped"));
    CHECK(folder.contents() == before);
    folder.write("shaderbake.json", R"({"golden": {"images": true}})");
    CHECK_THROWS_AS(tester.run(suite), EnvironmentError);
}

TEST_CASE("a newer warning fails only goldens that were made with its check") {
    const TemporaryFolder folder(
        classicPack("Color Colour", "", "uniform vec4 m_Colour; void main() { gl_FragColor = m_Colour; }"));
    REQUIRE(run(folder, {"test", "--no-images", "--update"}).status == 0);
    folder.write("M.j3md", replaced(folder.read("M.j3md"), "Colour", "Color"));
    CHECK(run(folder, {"test", "--no-images"}).status == 1);
    folder.write("golden/goldens.json", replaced(folder.read("golden/goldens.json"), "\"checks\": 2,", ""));
    CHECK(run(folder, {"test", "--no-images"}).status == 0);
    REQUIRE(run(folder, {"test", "--no-images", "--update"}).status == 0);
    CHECK_THAT(folder.read("golden/M.j3md-Default/diagnostics.txt"), Contains("unknown-uniform"));
}
