#include "glsl/words.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::glsl {
namespace {

struct Generation {
    int desktop, embedded;
    std::string_view words;
};

constexpr std::array laterKeywords{
    Generation{120, 300, "centroid"},
    Generation{130, 100, "flat superp"},
    Generation{130, 300, "smooth noperspective case uint common partition active filter"},
    Generation{140, 300, "layout row_major"},
    Generation{400, 300, "patch sample subroutine"},
    Generation{400, 310, "precise"},
    Generation{420, 300, "coherent restrict readonly writeonly resource atomic_uint"},
    Generation{420, 310, "buffer shared"},
};

constexpr std::string_view vulkanKeywords =
    "sampler samplerShadow subpassInput subpassInputMS texture1D texture2D texture3D textureCube texture2DRect "
    "texture1DArray texture2DArray textureCubeArray textureBuffer texture2DMS texture2DMSArray";

constexpr std::array laterFunctions{
    Generation{120, 300, "transpose outerProduct"},
    Generation{130, 300,
               "round roundEven trunc modf isnan isinf sinh cosh tanh asinh acosh atanh texture textureProj "
               "textureLod textureProjLod textureGrad textureProjGrad textureOffset textureLodOffset "
               "textureSize texelFetch texelFetchOffset"},
    Generation{140, 300, "inverse"},
    Generation{150, 300, "determinant floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat"},
    Generation{150, 300, "packUnorm2x16 unpackUnorm2x16 packSnorm2x16 unpackSnorm2x16 packHalf2x16 unpackHalf2x16"},
    Generation{150, 310,
               "fma frexp ldexp packUnorm4x8 unpackUnorm4x8 packSnorm4x8 unpackSnorm4x8 bitfieldExtract "
               "bitfieldInsert bitfieldReverse bitCount findLSB findMSB textureGather barrier"},
};

bool isAmong(std::span<const Generation> generations, std::string_view word, Version version) {
    return std::ranges::any_of(generations, [&](const Generation& generation) {
        return version.atLeast(generation.desktop, generation.embedded) && isOneOf(word, generation.words);
    });
}

} // namespace

bool isQualifier(std::string_view word) {
    return isPrecision(word) ||
           isOneOf(word,
                   "const in out inout uniform attribute varying buffer shared flat smooth noperspective centroid "
                   "sample patch invariant precise coherent volatile restrict readonly writeonly");
}

bool isPrecision(std::string_view word) {
    return word == "highp" || word == "mediump" || word == "lowp";
}

bool isControlWord(std::string_view word) {
    return isOneOf(
        word, "if else for while do return break continue discard switch case default struct precision true false");
}

bool isLaterKeyword(std::string_view word, Dialect dialect) {
    return isAmong(laterKeywords, word, dialect.version) || (dialect.vulkan && isOneOf(word, vulkanKeywords));
}

bool isLaterFunction(std::string_view word, Version version) {
    return isAmong(laterFunctions, word, version);
}

bool isOriginalFunction(std::string_view word) {
    return isOneOf(word,
                   "radians degrees sin cos tan asin acos atan pow exp log exp2 log2 sqrt inversesqrt abs sign floor "
                   "ceil fract mod min max clamp mix step smoothstep length distance dot cross normalize "
                   "faceforward reflect refract matrixCompMult lessThan lessThanEqual greaterThan "
                   "greaterThanEqual equal notEqual any all not dFdx dFdy fwidth");
}

} // namespace shaderbake::glsl
