#include "glsl/preprocessor.h"
#include "glsl/scopes.h"
#include "testing/catch.h"
#include "testing/support.h"

using namespace shaderbake;

namespace {

/// The tokens with a space between each two, or the diagnostics.
std::string preprocessed(const std::string& source, glsl::PreprocessorRules rules = glsl::PreprocessorRules::Glsl) {
    const SourceFile file("a", "a", source);
    const MappedText text(file);
    Diagnostics diagnostics;
    const glsl::Script script(text, diagnostics);
    const glsl::Preprocessed result = glsl::preprocess(script, {}, rules, diagnostics);
    std::string tokens;
    for (const glsl::Token& token : result.tokens)
        tokens.append(tokens.empty() ? "" : " ").append(token.text);
    return diagnostics.empty() ? tokens : testing::summarize(diagnostics);
}

/// Each `x` in turn: the number of the declaration that it means, '-' if none, '.' if it is no name.
std::string meaningsOfX(const std::string& source) {
    const std::vector<glsl::Token> tokens = glsl::tokenize(source);
    const glsl::Names names = glsl::resolveNames(tokens);
    std::map<std::size_t, char> numbers;
    std::string meanings;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (!tokens[i].is("x"))
            continue;
        const glsl::Symbol* symbol = names.symbolAt(i);
        meanings += symbol ? numbers.try_emplace(symbol->token, static_cast<char>('1' + numbers.size())).first->second
                    : names.isName(i) ? '-'
                                      : '.';
    }
    return meanings;
}

} // namespace

TEST_CASE("macros expand as in C") {
    const auto [source, expected] = GENERATE(table<std::string, std::string>({
        {"#define A B\n#define B A 1\nA", "A 1"},
        {"#define F(a, b) (a + b)\nF((1, 2), F(3, 4)) F", "( ( 1 , 2 ) + ( 3 + 4 ) ) F"},
        {"#define F (a)\nF(1)", "( a ) ( 1 )"},
        {"#define G F\n#define F() 1\nG()", "1"},
        {"#define P(a, b) a##b\n#define X 1\n#define X2 ok\nP(X, 2) P(, X) P(+, =)", "ok 1 +="},
        {"#define F(a) a\nF(\n#ifdef Q\n1\n#else\n2\n#endif\n)", "2"},
        {"#define A 1 + \\\n 2 // more \\\n still a comment\nA /* x\n#error y */ __LINE__", "1 + 2 5"},
        {"#define A 1\nA\n#undef A\nA\n#define A 2\nA", "1 A 2"},
        {"#if 0\n#bogus\n#if (\n#endif\n#elif 1\nyes\n#elif 1/0\n#else\nno\n#endif", "yes"},
        {"#define D defined(D)\n#if D && !defined U && U == 0 && (1 || 1/0) && -1 < 0 && 0x10 == 020 && (2 << 2) % 5 "
         "== 3\nyes\n#endif",
         "yes"},
        {"1.e-3f+.5 a+++b", "1.e-3f + .5 a ++ + b"},
    }));
    CHECK(preprocessed(source) == expected);
}

TEST_CASE("preprocessor faults are reported at their line") {
    std::string bomb = "#define A0 x x\n";
    for (int i = 1; i < 40; ++i)
        bomb += "#define A" + std::to_string(i) + " A" + std::to_string(i - 1) + " A" + std::to_string(i - 1) + "\n";
    const auto [source, expected] = GENERATE_COPY(table<std::string, std::string>({
        {"\n#if 1\n", "a:2:1: preprocessor: #if has no #endif"},
        {"#if 1\n#else\n#elif 1\n#endif", "a:3:1: preprocessor: #elif follows an #else"},
        {"#endif", "#endif has no #if"},
        {"x\n/* y", "a:2:1: preprocessor: this comment has no end"},
        {"#if 1 +\n#endif", "a:1:7: preprocessor: bad #if expression: expected a value"},
        {"#if 1 % 0\n#endif", "division by zero"},
        {"#if 0.5 > 0\n#endif", "takes only integers"},
        {"#define A 1\n#define A 2", "a:2:9: preprocessor: macro 'A' is defined again"},
        {"#define F(a) a\nF(1, 2)", "a:2:1: preprocessor: macro 'F' takes 1 argument, not 2"},
        {"#define F(a) a\nF(1", "has no closing ')'"},
        {"#error no good", "error-directive: #error no good"},
        {"#defnie A", "did you mean 'define'?"},
        {bomb + "A39", "a:41:1: over-limit"},
        {"#if " + std::string(100'000, '(') + "\n#endif", "nests deeper"},
    }));
    CHECK_THAT(preprocessed(source), Catch::Contains(expected));
}

TEST_CASE("C's rules let redefinitions and floats pass") {
    CHECK(preprocessed("#define A 1\n#define A 0.5\n#if A > 0.25\nA\n#endif", glsl::PreprocessorRules::C) == "0.5");
}

TEST_CASE("each name is tied to its declaration") {
    const auto [source, expected] = GENERATE(table<std::string, std::string>({
        {"float x; void f(float x) { x; } void g() { x; a.x; }", "1221."},
        {"void f() { x; float x = x; { int y, x; x; } x; }", "-1-221"},
        {"void f() { float y = g(a, x), x[2]; x; }", "-11"},
        {"void f() { for (int x = 0; x < 2; ++x) if (a) x; else { x; } x; }", "11111-"},
        {"struct S { float x; } s; void f() { s.x; x; }", "1.-"},
        {"void f(float x); void g() { vec2[2] x; x = x(1); return x; }", "122-2"},
        {"#define F(x) x\n#define G x\nlayout(x = 1) in float y;", "..-."},
        {"#if A\nvoid f(int x) {\n#else\nvoid f(float x) {\n#endif\nx; }\nfloat y = x;", "122-"},
    }));
    INFO(source);
    CHECK(meaningsOfX(source) == expected);
}
