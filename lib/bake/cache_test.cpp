// What a build writes, and what it does not have to do again.
#include "base/strings.h"
#include "cache/manifest.h"
#include "harness/harness.h"
#include "testing/catch.h"

#include <random>

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

/// Three switches in 8 permutations, which give 2 vertex and 8 fragment stages.
Files switchesPack() {
    Files files = starterPack();
    std::string& material = files["Materials/Starter.j3md"];
    material = replaced(material, "color1 = MatParam.Color", "color1 = MatParam.Color : Color");
    return files;
}

Outcome buildAll(const TemporaryFolder& folder, Words more = {}) {
    more.insert(more.begin(), {"-o", "out", "-t", "spirv,msl,hlsl,glsl"});
    return build(folder, more);
}

} // namespace

TEST_CASE("output is the same for any -j, in any directory, cold or warm") {
    const TemporaryFolder first(switchesPack()), second;
    for (const auto& [name, text] : switchesPack())
        second.write("deeper/pack/" + name, text);
    REQUIRE(buildAll(first, {"-j1"}).status == 0);
    const Files cold = first.contents("out");
    buildAll(second, {"-j8", second / "deeper/pack"});
    CHECK(second.contents("out") == cold);

    fs::remove(first / "out/manifest.json");
    CHECK_THAT(buildAll(first).summary, Contains(" 0 compiled"));
    CHECK(first.contents("out") == cold);
}

TEST_CASE("equal stages are compiled once, and an edit recompiles only what it changes") {
    const TemporaryFolder folder(switchesPack());
    CHECK_THAT(build(folder).summary, Contains("8 permutations into .shaderbake: 10 distinct stages, 10 compiled"));
    const auto written = fs::last_write_time(folder / ".shaderbake/manifest.json");

    const std::string code = folder.read("Nodes/Stripes.frag");
    folder.write("Nodes/Stripes.frag", "// A comment.\n" + replaced(code, " * count", "*count"));
    CHECK_THAT(build(folder).summary, Contains("0 compiled, 10 cached"));
    CHECK(fs::last_write_time(folder / ".shaderbake/manifest.json") == written);

    folder.write("Nodes/Stripes.frag", replaced(code, "0.5 * stripe", "0.25 * stripe"));
    const Outcome edited = build(folder);
    CHECK_THAT(edited.summary, Contains("4 compiled, 6 cached"));
    CHECK_THAT(edited.explanations,
               Contains("Starter.j3md:Default fragment [StripeCount]: Nodes/Stripes.frag changed") &&
                   !Contains("vertex"));
    CHECK_THAT(build(folder, {"-O0"}).explanations, Contains("option optimize changed from 1 to 0"));
}

TEST_CASE("every option that shapes the output is in the key") {
    const TemporaryFolder folder(switchesPack()), fresh(switchesPack());
    buildAll(folder);
    const Files before = folder.contents("out/objects");
    const Words option =
        GENERATE(Words{"-O0"}, Words{"--strip"}, Words{"--msl-version", "1.2"}, Words{"--hlsl-version", "5.1"},
                 Words{"--glsl-version", "300es"}, Words{"--clip-space", "gl"});
    INFO(option[0]);
    CHECK_THAT(buildAll(folder, option).summary, !Contains(" 0 compiled"));
    buildAll(fresh, option);
    CHECK(folder.read("out/manifest.json") == fresh.read("out/manifest.json"));
}

TEST_CASE("a failed build leaves the last good manifest, and check writes nothing") {
    const TemporaryFolder folder(switchesPack());
    REQUIRE(check(folder).status == 0);
    CHECK(folder.contents() == switchesPack());

    buildAll(folder);
    const std::string good = folder.read("out/manifest.json");
    folder.write("Nodes/Stripes.frag", "void main() { lost; }");
    CHECK(buildAll(folder).status == 1);
    CHECK(folder.read("out/manifest.json") == good);
}

TEST_CASE("after any damage, the next build gives a clean build's bytes") {
    const TemporaryFolder folder(switchesPack());
    buildAll(folder);
    const Files clean = folder.contents("out");
    std::mt19937 random(7);
    for (std::size_t round = 0; round < 18; ++round) {
        const auto anyFile = std::next(clean.begin(), static_cast<std::ptrdiff_t>(random() % clean.size()));
        const std::string name = round < 3 ? "manifest.json" : round < 6 ? "index" : anyFile->first;
        std::string content = clean.at(name);
        if (round % 3 == 0)
            content[random() % content.size()] ^= 4;
        else
            content.resize(random() % content.size());
        folder.write("out/" + name, content);
        if (round % 3 == 2)
            fs::remove(folder / ("out/" + name));
        folder.write("out/objects/.1-2.shaderbake-tmp", "left by a killed build");

        INFO(name << " in round " << round);
        CHECK(buildAll(folder).status == 0);
        CHECK(folder.contents("out") == clean);
    }
}

TEST_CASE("warnings are shown again when nothing has changed") {
    const TemporaryFolder folder(classicPack("", "", "varying float v; void main() { gl_FragColor = vec4(v); }",
                                             "varying float v; void main() { gl_Position = vec4(0.0); }"));
    build(folder);
    CHECK_THAT(build(folder).messages, Contains("[unwritten-varying]"));
    CHECK(build(folder, {"-Werror"}).status == 1);
}

TEST_CASE("the manifest reads back whole, and a newer or damaged one is refused") {
    const TemporaryFolder folder(switchesPack());
    buildAll(folder);
    const std::string json = folder.read("out/manifest.json");
    CHECK(toJson(parseManifest(json, "m")) == json);
    CHECK_THROWS_WITH(parseManifest(replaced(json, "\"version\": 1", "\"version\": 2"), "m"), Contains("version 2"));
    CHECK_THROWS_WITH(parseManifest(replaced(json, "\"stages\": [0, ", "\"stages\": [99, "), "m"), Contains("damaged"));
    CHECK_THROWS_WITH(parseManifest(replaced(json, "\"objects/", "\"../"), "m"), Contains("damaged"));
}

TEST_CASE("an output directory that cannot be made is the machine's fault") {
    const TemporaryFolder folder(switchesPack());
    folder.write("taken", "");
    const Outcome result = build(folder, {"-o", "taken/out"});
    CHECK(result.status == 3);
    CHECK_THAT(result.messages, Contains("cannot create the folder 'taken/out'"));
}

TEST_CASE("a build writes through no link that a pack ships, and over no file of somebody else's") {
    const TemporaryFolder folder(switchesPack()), elsewhere;
    const std::string link = GENERATE(".shaderbake", ".shaderbake/objects");
    fs::create_directories(fs::path(folder / link).parent_path());
    createLink(elsewhere.path(), folder / link);
    CHECK_THAT(build(folder).messages, Contains("is a symbolic link"));
    CHECK(elsewhere.contents().empty());

    folder.write("site/manifest.json", R"({"name": "My app"})");
    const std::string material = folder.read("Materials/Starter.j3md");
    CHECK(build(folder, {"-o", "site"}).status == 2);
    CHECK(folder.contents("site") == Files{{"manifest.json", R"({"name": "My app"})"}});
    CHECK(buildAll(folder, {"--archive", "./Materials/Starter.j3md"}).status == 2);
    CHECK(buildAll(folder, {"--archive", "a", "--depfile", "a"}).status == 2);
    CHECK(buildAll(folder, {"--header", "out/manifest.json"}).status == 2);
    CHECK(folder.read("Materials/Starter.j3md") == material);
}
