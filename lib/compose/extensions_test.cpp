#include "compose/extensions.h"

#include "compose/texts_test.h"

namespace shaderbake::compose {
namespace {

std::string hoisted(const std::string& text) {
    return tokensOf(hoistExtensions(fileOf(text)).text());
}

} // namespace

TEST_CASE("a text whose extensions come first is left alone") {
    const std::string text = "#ifdef A\n#extension E : enable\n#endif\nint x;\n";
    CHECK(hoistExtensions(fileOf(text)).text() == text);
}

TEST_CASE("an extension is hoisted with the branches that lead to it, and no others") {
    CHECK(hoisted("int x;\n#if B\nint b;\n#endif\n#if A\nint y;\n#else\n#extension E : enable\n#endif\n") ==
          tokensOf("#if A #else #extension E : enable #endif int x; #if B int b; #endif #if A int y; #else #endif"));
}

TEST_CASE("a macro that decides an extension is copied, so that earlier code does not see it") {
    CHECK(hoisted("int A;\n#define A 1\n#if A\n#extension E : enable\n#endif\n") ==
          tokensOf("#ifdef A #define HOISTED_A A #endif #undef HOISTED_A #define HOISTED_A 1 "
                   "#if HOISTED_A #extension E : enable #endif int A; #define A 1 #if A #endif"));
}

} // namespace shaderbake::compose
