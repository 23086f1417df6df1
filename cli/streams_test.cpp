// What goes to standard output, and what to standard error.
#include "base/json.h"
#include "cli/run_test.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

Files packWithMain(const std::string& body) {
    return classicPack("", "", "uniform float g_Time, g_Tpf;\nvoid main() { " + body + " }");
}

Json documentIn(const std::string& text) {
    Diagnostics diagnostics;
    return parseJson(SourceFile("out", "out", text), diagnostics).value();
}

} // namespace

TEST_CASE("messages go to standard error, and the summary with their count to standard output") {
    const std::string format = GENERATE("human", "gcc", "msvc", "github");
    const Files files = packWithMain("gl_FragColor = lost;");
    const Run result = run(files, {"check", "--message-format", format});
    const Outcome expected = check(files, {"--message-format", format});
    CHECK(result.status == 1);
    CHECK(result.err == expected.messages);
    CHECK_THAT(result.err, Contains("undeclared identifier 'lost'"));
    CHECK_THAT(result.out, Catch::StartsWith("Checked 1 program") && Contains("; 1 error (") && !Contains("lost"));
}

TEST_CASE("the summary counts warnings, and a clean run says nothing else") {
    const Run warned = run(packWithMain("gl_FragColor = vec4(g_Time + g_Tpf);"), {"build"});
    CHECK(warned.status == 0);
    CHECK_THAT(warned.out, Contains("; 2 warnings ("));
    const Run clean = run(packWithMain("gl_FragColor = vec4(1.0);"), {"build"});
    CHECK(clean.err.empty());
    CHECK_THAT(clean.out, Catch::StartsWith("Baked 1 program") && !Contains("error") && !Contains("warning"));
}

TEST_CASE("JSON and SARIF are whole documents on standard output, faults or none") {
    const Files broken = packWithMain("gl_FragColor = lost;"), sound = packWithMain("");
    const Run json = run(broken, {"check", "--message-format", "json"});
    CHECK(json.out == check(broken, {"--message-format", "json"}).messages);
    CHECK_THAT(json.err, Catch::StartsWith("Checked 1 program"));
    CHECK(run(broken, {"check", "--message-format", "sarif"}).out ==
          check(broken, {"--message-format", "sarif"}).messages);

    const Json sarif = documentIn(run(sound, {"check", "--message-format", "sarif"}).out);
    REQUIRE(sarif.find("version"));
    CHECK(sarif.find("version")->text == "2.1.0");
}

TEST_CASE("emit keeps standard output for the code, whatever the format of its messages") {
    const Run result = run(packWithMain("gl_FragColor = lost;"), {"emit", "M.j3md", "--message-format", "json"});
    CHECK(result.status == 1);
    CHECK(result.out.empty());
    CHECK_THAT(result.err, Contains("undeclared identifier 'lost'"));
}
