#include "base/json.h"
#include "harness/harness.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

constexpr const char* brokenShader = "void main() {\n\tgl_FragColor = lost;\n}";

Outcome checkAs(const std::string& format, const std::string& shader = brokenShader) {
    Files files = classicPack("", "", "");
    files["M.j3md"] = replaced(files["M.j3md"], "m.frag", "a b,c%.frag");
    files["a b,c%.frag"] = shader;
    return check(files, {"--message-format", format});
}

/// The text of the value at a path such as "runs 0 tool".
std::string valueAt(const std::string& json, const std::string& path) {
    const SourceFile file("out", "out", json);
    Diagnostics diagnostics;
    const Json root = parseJson(file, diagnostics).value();
    const Json* value = &root;
    std::istringstream steps(path);
    for (std::string step; steps >> step && value;)
        value = value->kind == Json::Kind::Array ? &value->items.at(std::stoul(step)) : value->find(step);
    return value ? value->text : "(missing)";
}

} // namespace

TEST_CASE("each line format is what its readers parse") {
    CHECK(checkAs("human").messages == "a b,c%.frag:2:17: error: undeclared identifier 'lost' [glsl]\n"
                                       "    2 | gl_FragColor = lost;\n"
                                       "      |                ^~~~\n\n");
    CHECK(checkAs("gcc").messages == "a b,c%.frag:2:17: error: undeclared identifier 'lost' [glsl]\n");
    CHECK(checkAs("msvc").messages == "a b,c%.frag(2,17): error glsl: undeclared identifier 'lost'\n");
    CHECK(checkAs("github").messages == "::error file=a b%2Cc%25.frag,line=2,col=17,endColumn=21,title=glsl::"
                                        "a b,c%25.frag:2:17: undeclared identifier 'lost'\n");
}

TEST_CASE("JSON and SARIF give the place of a fault") {
    CHECK(valueAt(checkAs("json").messages, "diagnostics 0 column") == "17");
    const std::string sarif = checkAs("sarif").messages;
    CHECK(valueAt(sarif, "runs 0 results 0 locations 0 physicalLocation artifactLocation uri") == "a%20b%2Cc%25.frag");
    CHECK(valueAt(sarif, "runs 0 results 0 locations 0 physicalLocation region startLine") == "2");
    CHECK(valueAt(sarif, "runs 0 tool driver rules 0 id") == valueAt(sarif, "runs 0 results 0 ruleId"));
}

TEST_CASE("users' text cannot drive a terminal or start a workflow command") {
    const std::string hostile = "#error \"\x1b[2J %0A::error::forged\"";
    CHECK_THAT(checkAs("human", hostile).messages, Contains("forged") && !Contains("\x1b"));
    CHECK_THAT(checkAs("github", hostile).messages, Contains("%250A::error::forged") && !Contains("\x1b"));
}

TEST_CASE("a baseline excuses old faults, wherever their lines move, and no new ones") {
    const TemporaryFolder folder(classicPack("", "", brokenShader));
    const Words known{"--baseline", "known.json"};
    CHECK(check(folder, known).status == 2);
    CHECK(check(folder, {"--baseline", "known.json", "--update-baseline"}).status == 0);

    folder.write("m.frag", std::string("// moved down\n") + brokenShader);
    const Outcome excused = check(folder, known);
    CHECK_THAT(excused.summary, Contains("1 known fault in the baseline"));
    CHECK(excused.errors == 0);

    folder.write("m.frag", replaced(brokenShader, "\n}", "\ngl_FragColor = fresh;\n}"));
    const Outcome result = check(folder, known);
    CHECK(result.status == 1);
    CHECK_THAT(result.messages, Contains("'fresh'") && !Contains("'lost'"));

    folder.write("m.frag", "void main() {}");
    CHECK_THAT(check(folder, known).summary, Contains("1 no longer seen"));

    for (const auto& [version, status] : {std::pair{"1.0", 0}, {"0", 1}, {"2", 1}}) {
        folder.write("known.json", std::string(R"({"faults": [], "version": )") + version + "}");
        CHECK(check(folder, known).status == status);
    }
}
