#include "glsl/missing_features.h"

#include "base/strings.h"
#include "glsl/scopes.h"

#include <fmt/format.h>

#include <unordered_map>

namespace shaderbake::glsl {
namespace {

struct Feature {
    int desktop, embedded;
    std::string_view kind, words;
};

constexpr std::array features{
    Feature{120, 100, "", "invariant"},
    Feature{120, 300, "the type ", "mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 mat4x3 mat4x4"},
    Feature{120, 300, "the function ", "transpose outerProduct"},
    Feature{130, 300, "the type ",
            "uint uvec2 uvec3 uvec4 sampler2DArray sampler2DArrayShadow samplerCubeShadow isampler2D isampler3D "
            "isamplerCube isampler2DArray usampler2D usampler3D usamplerCube usampler2DArray"},
    Feature{130, 300, "the operator ", "% %= << >> <<= >>= & | ^ ~ &= |= ^="},
    Feature{130, 300, "", "switch gl_VertexID"},
    Feature{130, 300, "the function ",
            "round roundEven trunc modf isnan isinf sinh cosh tanh asinh acosh atanh textureSize texelFetch "
            "texelFetchOffset textureOffset textureProjOffset textureLodOffset textureProjLodOffset "
            "textureGradOffset textureProjGradOffset"},
    Feature{140, 300, "", "gl_InstanceID"},
    Feature{140, 300, "the function ", "inverse"},
    Feature{150, 300, "the function ", "determinant"},
    Feature{150, 310, "the type ", "sampler2DMS"},
    Feature{330, 300, "the function ", "floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat"},
    Feature{400, 310, "the function ",
            "frexp ldexp bitfieldExtract bitfieldInsert bitfieldReverse bitCount findLSB findMSB textureGather"},
};

} // namespace

std::vector<MissingFeature> findMissingFeatures(Tokens code, Version version) {
    std::unordered_map<std::string_view, const Feature*> lacking;
    for (const Feature& feature : features)
        if (!version.atLeast(feature.desktop, feature.embedded))
            for (const std::string_view word : splitWords(feature.words))
                lacking[word] = &feature;

    std::vector<MissingFeature> missing;
    std::optional<Names> names;
    for (std::size_t i = 0; i < code.size(); ++i) {
        const auto found = lacking.find(code[i].text);
        if (found == lacking.end())
            continue;
        if (!names)
            names = resolveNames(code);
        if (code[i].isIdentifier() && !names->isUndeclared(i))
            continue;
        const Feature& feature = *found->second;
        missing.push_back({code[i], fmt::format("{}'{}'", feature.kind, code[i].text),
                           Version{version.es ? feature.embedded : feature.desktop, version.es}});
        lacking.erase(found);
    }
    return missing;
}

} // namespace shaderbake::glsl
