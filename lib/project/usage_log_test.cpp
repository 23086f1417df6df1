// --usage, and the runtime header as its writer.
#include "harness/harness.h"
#include "project/small_pack_test.h"
#include "runtime/shaderbake_runtime.h"
#include "testing/catch.h"
#include "testing/zip.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

const Words usedFromLog{"--usage", "u.log", "--permutations", "used", "--archive", "a.sba"};

Files withLog(std::string log) {
    Files files = smallPack();
    files["u.log"] = std::move(log);
    return files;
}

std::string asUtf16(std::string_view ascii) {
    std::string bytes = "\xFF\xFE";
    for (const char c : ascii)
        bytes.append({c, '\0'});
    return bytes;
}

} // namespace

TEST_CASE("a log's settings are baked, however it was saved") {
    const std::string plain = "M.j3md:Default A=true Steps=7\nM.j3md Gain=0.5 B=\n";
    const std::vector<std::string> logs{
        plain,
        plain + plain,
        "\xEF\xBB\xBF" + plain,
        asUtf16(plain),
        asUtf16(plain) + "M",
        plain + std::string(9, '\0'),
        plain + "M.j3md:Defa",
        plain + "M.j3md B=true Ste",
        plain + "\"M.j3",
        "# played\r\n\r\n\"M.j3md:Default\"\tSteps=7 A B=0 Tint=red # again\r\n./M.j3md A=false Gain=.5"};
    const std::string log = GENERATE_COPY(from_range(logs));
    const TemporaryFolder folder(withLog(log));
    const Outcome result = build(folder, usedFromLog);
    CAPTURE(log, result.messages);
    CHECK(result.warnings == 0);
    CHECK_THAT(result.summary, Contains("1 program, 2 permutations"));
    const auto archive = runtime::Archive::open(folder / "a.sba");
    REQUIRE(archive);
    CHECK(archive->find({"M.j3md"}, {{"A", true}, {"Steps", 7}}));
    CHECK(archive->find({"M.j3md"}, {{"Gain", 0.5}}));
}

TEST_CASE("what a log has that the programs lack is a warning at its line, once") {
    Files files = withLog("N.j3md A\nM.j3md:Glow\nM.j3md Stepz=2 A\nM.j3md Stepz=3 A\nM.j3md Steps=many\n"
                          "M.j3md A B\nM.j3md = 3\n");
    files["shaderbake.json"] = R"({"usage": "u.log", "exclude": ["A && B"], "permutations": "used"})";
    const Outcome result = check(files, {"--message-format", "gcc"});
    CHECK(result.status == 0);
    CHECK(result.warnings == 6);
    CHECK_THAT(result.summary, Contains("1 program, 1 permutation,"));
    for (const char* expected :
         {"u.log:1:1: warning: there is no program N.j3md", "u.log:2:1: warning: there is no program M.j3md:Glow",
          "u.log:3:8: warning: M.j3md has no parameter 'Stepz'", "u.log:5:8: warning: Int 'Steps' cannot be 'many'",
          "u.log:6:1: warning: this setting is ruled out", "u.log:7:1: warning: this line is malformed"})
        CHECK_THAT(result.messages, Contains(expected));
    CHECK(check(files, {"--usage", "gone.log"}).status == 2);
}

TEST_CASE("a logged setting is checked, and the log is an input") {
    Files files = withLog("M.j3md Steps=9\n");
    files["m.frag"] = "void main() { float a[9]; gl_FragColor = vec4(a[STEPS]); }";
    CHECK(check(files).status == 0);
    CHECK_THAT(check(files, {"--usage", "u.log"}).messages, Contains("with: Steps=9") && Contains("--usage u.log"));

    const TemporaryFolder folder(withLog(""));
    REQUIRE(build(folder, {"--usage", "u.log", "--depfile", "a.d"}).status == 0);
    CHECK_THAT(folder.read("a.d"), Contains("u.log"));
}

TEST_CASE("a game with no material file gets what it logged of a jar's definition, and no more") {
    Files engine = smallPack();
    engine["M.j3md"] = replaced(engine["M.j3md"], "} } }", "} }\nTechnique Unused { LightMode Sunny } }");
    const Files files{{"engine.jar", zipOf(engine)}, {"u.log", "M.j3md:Default A\nM.j3md:Default Steps=5\n"}};
    const Outcome result = build(files, {"-I", "engine.jar", "--usage", "u.log"});
    CHECK(result.messages.empty());
    CHECK_THAT(result.summary, Contains("1 program, 2 permutations"));
}

TEST_CASE("the runtime logs hits and misses once each, and the next build bakes the misses") {
    const TemporaryFolder folder(withLog("M.j3md\nM.j3md:Def"));
    REQUIRE(build(folder, usedFromLog).status == 0);
    const std::vector<runtime::Argument> missed{{"A", 1}, {"Steps", 123456789}, {"Gain", 0.1F}, {"Tint", "1 0 0 1"}};
    for (int run = 0; run < 2; ++run) {
        auto opened = runtime::Archive::open(folder / "a.sba");
        REQUIRE(opened->logUsageTo(folder / "u.log"));
        const runtime::Archive archive = std::move(*opened);
        CHECK(archive.program({"M.j3md"})->find({{"B", false}}));
        CHECK(!archive.find({"M.j3md"}, missed));
        CHECK(!archive.find({"M.j3md"}, missed));
        CHECK(!archive.find({"New One.j3md", "Glow"}, {{"Mode", "a b"}}));
    }
    CHECK(folder.read("u.log") == "M.j3md\nM.j3md:Def\nM.j3md:Default B=\n"
                                  "M.j3md:Default A=true Steps=123456789 Gain=0.1000000015\n"
                                  "\"New One.j3md:Glow\" \"Mode=a b\"\n");
    REQUIRE(build(folder, usedFromLog).status == 0);
    auto archive = runtime::Archive::open(folder / "a.sba");
    std::string lines;
    archive->logUsageWith([&](std::string_view line) { lines += line; });
    CHECK(archive->find({"M.j3md"}, missed));
    CHECK(lines == "M.j3md:Default A=true Steps=123456789 Gain=0.1\n");
    CHECK(!archive->logUsageTo(folder / "no/such/folder/u.log"));
}
