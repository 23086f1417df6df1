#include "compose/defines.h"

#include "base/strings.h"
#include "compose/texts_test.h"

namespace shaderbake::compose {
namespace {

Program withDefines(const std::string& code, const std::vector<Definition>& definitions,
                    const std::vector<Request>& requests = {}) {
    Program program;
    program.stages.push_back({Stage::Fragment, fileOf(code)});
    Diagnostics diagnostics;
    addDefines(program, definitions, requests, diagnostics);
    REQUIRE(diagnostics.empty());
    return program;
}

/// What each value of the only axis defines, with the default in brackets.
std::string macrosOf(const Program& program) {
    REQUIRE(program.axes.size() == 1);
    const Axis& axis = program.axes[0];
    std::vector<std::string> values;
    for (const AxisValue& value : axis.values) {
        const std::string text = value.defines.empty() ? "-" : value.defines[0].name + "=" + value.defines[0].text;
        values.push_back(values.size() == axis.defaultValue ? "[" + text + "]" : text);
    }
    return join(values, " ");
}

} // namespace

TEST_CASE("a define is pinned at its last value, as the author spelt it") {
    const Program program = withDefines("float x = GAIN;", {{"gain", "1.0"}, {"Gain", "0.50"}});
    CHECK(macrosOf(program) == "[GAIN=0.50]");
    CHECK(program.axes[0].kind == Axis::Kind::Real);
    CHECK(program.axes[0].pinned == 0);
    CHECK(program.parameters.at(0).type == "Float");
    CHECK(macrosOf(withDefines("#ifdef FOG\n#endif", {{"FOG", "true"}, {"FOG", ""}})) == "[-] FOG=1");
}

TEST_CASE("true works both in code and in an #if") {
    CHECK(macrosOf(withDefines("#if FOG\n#endif", {{"FOG", "true"}})) == "- [FOG=1]");
    const Program both = withDefines("#if FOG\nbool b = FOG;\n#endif", {{"FOG", "true"}});
    CHECK(macrosOf(both) == "- [FOG=true]");
    CHECK(both.stages[0].text.text() == "#if defined(FOG)\nbool b = FOG;\n#endif");
}

TEST_CASE("a request opens an axis of the kind that its values call for") {
    const auto opened = [](const std::string& text, const std::vector<std::string>& values) {
        return withDefines("int x = N;", {{"N", text}}, {{"N", values, true}});
    };
    CHECK(opened("2", {"4"}).axes.at(0).kind == Axis::Kind::Integer);
    CHECK_FALSE(opened("2", {"4"}).axes.at(0).pinned);
    CHECK(macrosOf(opened("2", {"0.5"})) == "[N=2.0]");
    CHECK(macrosOf(opened("0", {"false", "true"})) == "[N=0] N=1");
    CHECK(macrosOf(opened("low", {"high", "false"})) == "[N=low] N=high -");
}

TEST_CASE("a request adds a macro only if the code names it") {
    CHECK(macrosOf(withDefines("#ifdef FOAM\n#endif", {}, {{"Foam", {"false", "true"}, true}})) == "[-] FOAM=1");
    CHECK(withDefines("int foam; // FOAM", {}, {{"foam", {"true"}, true}}).axes.empty());
}

TEST_CASE("a define is used if it has a value and the code names it") {
    const std::vector<Definition> definitions{{"a", "1"}, {"B", ""}, {"C", "1"}};
    CHECK(namesOf(usedDefinitions(withDefines("int x = A + B + CC;", {}), definitions)) ==
          std::vector<std::string>{"a"});
}

} // namespace shaderbake::compose
