#include "glsl/file_scope.h"

#include "glsl/items.h"
#include "glsl/memory_layout.h"
#include "testing/catch.h"

namespace shaderbake::glsl {
namespace {

/// The type of the last thing that `code` declares.
DataType lastTypeIn(const std::string& code, std::vector<TypeFault>* faults = nullptr) {
    const std::vector<Token> tokens = tokenize(code);
    FileScope scope;
    std::optional<DeclarationSyntax> last;
    for (const Tokens item : splitItems(tokens))
        last = scope.read(item);
    std::vector<TypeFault> ignored;
    const Declarator declarator = last.value().declarators.empty() ? Declarator{} : last->declarators.back();
    return scope.typeOf(*last, declarator, faults ? *faults : ignored);
}

TEST_CASE("Any constant expression sizes an array") {
    const auto [size, expected] = GENERATE(table<std::string, std::uint32_t>({
        {"D.y", 3},
        {"D[0] * D.yx.x", 6},
        {"max(2, N)", 5},
        {"7 / 2", 3},
        {"int(7.0 / 2.0 * 2.0)", 7},
        {"int(pow(2.0, 3.0)) + bitCount(7)", 11},
        {"N > 4 && !false ? 8 : 9", 8},
        {"SIZES[1] + SIZES.length()", 22},
        {"other.length() + block.inner.length()", 13},
        {"PAIR.second", 9},
        {"int((mat2(1, 2, 3, 4) * vec2(1, 1)).y)", 6},
        {"int(length(vec2(3, 4)))", 5},
        {"(1u << 4) | 0x3u", 19},
        {"uint(-1) / 2147483647u", 2},
    }));
    const DataType type = lastTypeIn("const int N = 5; const ivec2 D = ivec2(2, 3); const int SIZES[] = {10, 20};"
                                     "struct P { float first; int second; }; const P PAIR = P(1.0, 9);"
                                     "uniform vec4 other[7]; uniform B { int inner[N + 1]; } block;"
                                     "uniform float a[" +
                                     size + "];");
    CHECK(type.dimensions == std::vector{expected});
}

TEST_CASE("A size that is not a constant integer is a fault") {
    const std::string size = GENERATE("n", "1.5", "self", "1 / 0", "f(2)", "0", "ivec2(1)[2]");
    std::vector<TypeFault> faults;
    const std::string code = "uniform int n; const int self = self + 1; uniform float a[" + size + "];";
    lastTypeIn(code, &faults);
    CHECK(faults.size() == 1);
}

TEST_CASE("Types are equal by their structure, not their spelling") {
    const auto [first, second, expected] = GENERATE(table<std::string, std::string, bool>({
        {"in B { vec2 a, b; } x;", "in B { vec2 a; highp vec2 b; } y;", true},
        {"in mat2 m[2];", "const int N = 2; in mat2x2[N] m;", true},
        {"uniform B { layout(row_major) mat3 m; };", "layout(row_major) uniform; uniform B { mat3 m; };", true},
        {"uniform B { layout(row_major) mat3 m; };", "uniform B { mat3 m; };", false},
        {"struct S { vec4 a; }; in S s;", "struct S { ivec2 q; vec4 a; }; in S s;", false},
        {"struct T { int i; }; struct S { T t; }; in S s;", "struct T { uint i; }; struct S { T t; }; in S s;", false},
        {"in float a[2][3];", "in float a[3][2];", false},
    }));
    CHECK(haveSameStructure(lastTypeIn(first), lastTypeIn(second)) == expected);
}

TEST_CASE("Blocks have the sizes that std140 and std430 give them") {
    const DataType block = lastTypeIn("struct S { float a; vec3 b; };"
                                      "buffer B { float f[3]; S s[2]; layout(row_major) mat2x3 m; vec2 last; };");
    CHECK(bytesOfBlock(block, Packing::Std140) == 48 + 64 + 48 + 8);
    CHECK(bytesOfBlock(block, Packing::Std430) == 16 + 64 + 24 + 8);
    CHECK(bytesOfBlock(lastTypeIn("uniform B { float a; layout(offset = 64) vec4 b; };"), Packing::Std140) == 80);
}

} // namespace
} // namespace shaderbake::glsl
