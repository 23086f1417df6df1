#include "report/messages.h"

#include "base/strings.h"
#include "testing/catch.h"

namespace shaderbake {
namespace {

constexpr Code sampleCode{"sample", Severity::Error, "A sample."};

Diagnostic faultAt(Location location, Severity severity = Severity::Error) {
    return {&sampleCode, severity, std::move(location), "wrong"};
}

/// Without blanks, so that the tests do not depend on the layout.
std::string sarifOf(const std::vector<Diagnostic>& diagnostics) {
    std::string text = formatMessages(diagnostics, {MessageFormat::Sarif});
    std::erase_if(text, isBlank);
    return text;
}

std::size_t occurrences(std::string_view text, std::string_view part) {
    std::size_t count = 0;
    for (std::size_t at = text.find(part); at != std::string_view::npos; at = text.find(part, at + 1))
        ++count;
    return count;
}

} // namespace

TEST_CASE("every SARIF result has a file and a line") {
    CHECK_THAT(sarifOf({faultAt(Location::ofFile("a.zip"))}),
               Catch::Contains(R"({"uri":"a.zip"},"region":{"startLine":1}})"));
    CHECK_THAT(sarifOf({faultAt(Location::ofFile("C:/a b.zip"))}), Catch::Contains(R"("file:///C:/a%20b.zip")"));

    Diagnostic noted = faultAt({});
    noted.notes = {{{}, "nowhere"}, {{"b.frag", "b.frag", 3, 4, 1}, "here"}};
    CHECK_THAT(sarifOf({noted}),
               Catch::Contains(R"("locations":[{"physicalLocation":{"artifactLocation":{"uri":"b.frag"})") &&
                   Catch::Contains("nowhere") && !Catch::Contains(R"("uri":"")"));
}

TEST_CASE("a diagnostic about no file is a SARIF notification") {
    CHECK_THAT(sarifOf({faultAt({})}),
               Catch::Contains(R"("results":[],"invocations":[{"executionSuccessful":false,)"
                               R"("toolExecutionNotifications":[{"descriptor":{"id":"sample"},"level":"error",)"
                               R"("message":{"text":"wrong"}}]}],"tool":)"));
    CHECK_THAT(sarifOf({faultAt({}, Severity::Note)}), Catch::Contains(R"("executionSuccessful":true)"));
}

TEST_CASE("SARIF stays within GitHub's limits, and drops notes before errors") {
    std::vector<Diagnostic> many(25'001, faultAt(Location::ofFile("a"), Severity::Note));
    many.push_back(faultAt(Location::ofFile("last")));
    many.back().notes.assign(2000, {Location::ofFile("related"), "also"});
    const std::string sarif = sarifOf(many);
    CHECK(occurrences(sarif, R"("ruleId")") == 25'000);
    CHECK(occurrences(sarif, R"("uri":"last")") == 1);
    CHECK(occurrences(sarif, R"("uri":"related")") == 100);
    CHECK(occurrences(sarif, "2resultsleftout") == 1);
}

TEST_CASE("the text of a workflow command says where the fault is") {
    const std::vector faults{faultAt({"a.frag", "a.frag", 3, 4, 1}), faultAt(Location::ofFile("a.zip")), faultAt({})};
    CHECK(formatMessages(faults, {MessageFormat::Github}) ==
          "::error file=a.frag,line=3,col=4,endColumn=5,title=sample::a.frag:3:4: wrong\n"
          "::error file=a.zip,title=sample::a.zip: wrong\n"
          "::error title=sample::wrong\n");
}

} // namespace shaderbake
