#include "compose/late_bodies.h"

#include "compose/texts_test.h"

namespace shaderbake::compose {
namespace {

std::string joined(const std::string& declarations, const std::string& source) {
    return tokensOf(joinWithLateBodies(fileOf("int m;\n"), fileOf(declarations + "\n"), fileOf(source)).text());
}

} // namespace

TEST_CASE("only a function that uses the source's names has its body moved") {
    CHECK(joined("int f() { return g; } int h(int g) { return g + m; }", "int g; void main() {}") ==
          tokensOf("int m; int f(); int h(int g) { return g + m; } int g; void main() {} int f() { return g; }"));
}

TEST_CASE("a prototype that names one of the source's types waits for its first caller") {
    CHECK(joined("void f(S s) {}", "struct S { int i; }; void g() {} void main() { f(S(1)); }") ==
          tokensOf("int m; struct S { int i; }; void g() {} void f(S s); void main() { f(S(1)); } void f(S s) {}"));
}

TEST_CASE("a moved body keeps the conditions that it stood under") {
    CHECK(joined("#ifdef A\nint f() { return g; }\n#endif", "#undef A\nint g;") ==
          tokensOf("int m; #ifdef A #define LATE_BODY_1_f #ifdef LATE_BODY_1_f int f(); #endif #endif #undef A int g;"
                   "#ifdef LATE_BODY_1_f int f() { return g; } #endif"));
}

TEST_CASE("a function with a head in each branch stays where it is") {
    const std::string function = "#if A\nint f() {\n#else\nint f(int i) {\n#endif\nreturn g; }";
    CHECK(joined(function, "int g;") == tokensOf("int m;" + function + "int g;"));
}

} // namespace shaderbake::compose
