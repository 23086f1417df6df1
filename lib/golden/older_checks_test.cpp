// Goldens from a release that found less.
#include "golden/equivalence.h"
#include "testing/catch.h"
#include "testing/support.h"

namespace shaderbake::golden {
namespace {

TEST_CASE("A listing may gain only what the first release could not see") {
    const std::string declaration = "m.frag:1:9: error: unknown type 'vec5' [glsl-declaration]\n",
                      undeclared = "m.frag:4:1: error: undeclared identifier 'a' [glsl]\n    with Glow\n",
                      slip = "m.frag:2:1: warning: no parameter feeds 'm_a' [unknown-uniform]\n    with Glow\n";
    CHECK(extendsDiagnostics("", slip));
    CHECK(extendsDiagnostics(undeclared, slip + undeclared));
    CHECK(extendsDiagnostics(declaration, declaration + undeclared));
    CHECK(!extendsDiagnostics("", undeclared));
    CHECK(!extendsDiagnostics(undeclared, slip));
    CHECK(!extendsDiagnostics(undeclared, testing::replaced(undeclared, "Glow", "Fog")));
    CHECK(extendsDiagnostics("a.fsh:1:1: error: listed twice [iris-directive]\n",
                             "a.fsh:1:1: warning: listed twice [iris-doubtful-directive]\n"));
    CHECK(!extendsDiagnostics(undeclared, testing::replaced(undeclared, "error", "warning")));
}

} // namespace
} // namespace shaderbake::golden
