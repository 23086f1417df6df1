#include "glsl/missing_features.h"

#include "base/strings.h"
#include "glsl/scopes.h"

#include <fmt/format.h>

#include <algorithm>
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
            "frexp ldexp bitfieldExtract bitfieldInsert bitfieldReverse bitCount findLSB findMSB textureGather "
            "textureGatherOffset uaddCarry usubBorrow umulExtended imulExtended packUnorm4x8 unpackUnorm4x8 "
            "packSnorm4x8 unpackSnorm4x8"},
    Feature{400, 300, "the function ", "packUnorm2x16 unpackUnorm2x16"},
    Feature{420, 300, "the function ", "packSnorm2x16 unpackSnorm2x16 packHalf2x16 unpackHalf2x16"},
    Feature{400, 320, "the function ",
            "fma textureGatherOffsets interpolateAtCentroid interpolateAtSample interpolateAtOffset"},
    Feature{400, 320, "", "precise gl_SampleID gl_SamplePosition gl_SampleMask gl_SampleMaskIn"},
    Feature{400, 320, "the type ", "samplerCubeArray samplerCubeArrayShadow"},
    Feature{140, 320, "the type ", "samplerBuffer isamplerBuffer usamplerBuffer"},
    Feature{110, never, "the type ", "sampler1D sampler1DShadow sampler2DRect sampler2DRectShadow"},
    Feature{130, never, "", "sampler1DArray sampler1DArrayShadow noperspective gl_ClipDistance"},
    Feature{400, never, "the type ", "double dvec2 dvec3 dvec4 dmat2 dmat3 dmat4"},
    Feature{400, never, "the function ", "textureQueryLod"},
    Feature{430, never, "the function ", "textureQueryLevels"},
    Feature{450, never, "the function ", "dFdxFine dFdyFine fwidthFine dFdxCoarse dFdyCoarse fwidthCoarse"},
};

Version firstVersion(Version family, int desktop, int embedded) {
    return family.es && embedded != never ? Version{embedded, true} : Version{desktop};
}

/// Whether a struct has a member that is a struct or an array, which GLSL ES does not allow in a varying.
bool isNested(const DataType& type) {
    return std::ranges::any_of(type.fields, [](const Field& f) { return f.type.isArray() || !f.type.fields.empty(); });
}

bool hasArrayOfArrays(const DataType& type) {
    return type.dimensions.size() > 1 ||
           std::ranges::any_of(type.fields, [](const Field& field) { return hasArrayOfArrays(field.type); });
}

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
                           firstVersion(version, feature.desktop, feature.embedded)});
        lacking.erase(found);
    }
    return missing;
}

std::optional<MissingFeature> findMissingFeature(const Declaration& declaration, const Variable& variable,
                                                 const Unit& unit) {
    using enum Variable::Kind;
    const Version version = unit.dialect.version;
    const DataType& type = variable.type;
    const bool isBlock = !declaration.members.empty();
    const Token& name = isBlock ? declaration.type : declaration.name;
    std::optional<MissingFeature> missing;
    const auto require = [&](bool applies, int desktop, int embedded, const Token& token, const std::string& what) {
        if (applies && !missing && !version.atLeast(desktop, embedded))
            missing = {token, what, firstVersion(version, desktop, embedded)};
    };
    // Where an extension may bring a feature and the stage enables any, the compiler is the judge.
    if (variable.isUniform()) {
        require(variable.kind == UniformBlock && version.isLegacy(), 140, 300, name, "a uniform block");
        if (!unit.extensions.empty())
            return missing;
        require(variable.kind == UniformBlock, 140, 300, name, "a uniform block");
        require(variable.kind == StorageBuffer, 430, 310, name, "a storage buffer");
        require(variable.kind == Image, 420, 310, name, "an image");
        require(hasArrayOfArrays(type) || std::ranges::count(declaration.dimensions, '[') > 1, 430, 310, name,
                "an array of arrays");
        require(std::ranges::any_of(type.fields, [](const Field& f) { return f.offset > 0 || f.alignment > 0; }), 440,
                never, name, "the offset or alignment of a block's member");
        return missing;
    }

    const bool isAttribute = variable.kind == Input && unit.stage == Stage::Vertex;
    const bool isColor = variable.kind == Output && unit.stage == Stage::Fragment;
    require(isBlock && (version.isLegacy() || unit.extensions.empty()), 150, 320, name, "a block of varyings");
    require(type.value().value_or(ValueType{Scalar::Bool}).scalar != Scalar::Float && version.isLegacy(), 130, 300,
            name, fmt::format("{} of type {}", isAttribute ? "an attribute" : "a varying", type.name));
    require(isAttribute && type.isArray(), 150, never, name, "an array of attributes");
    for (const Token& word : declaration.qualifiers) {
        const std::string what = fmt::format("{} interpolation", word.text);
        require(word.is("centroid"), 120, 300, word, what);
        require(word.is("flat"), 130, 300, word, what);
        require(word.is("noperspective") && version.isLegacy(), 130, never, word, what);
        require(word.is("sample") && (version.isLegacy() || unit.extensions.empty()), 400, 320, word, what);
    }
    require((isAttribute || isColor) && variable.component > 0, 440, never, name,
            "an attribute or output that starts at a component");
    require(!isBlock && !type.fields.empty(), 150, 300, name, "a varying that is a struct");
    require(!isBlock && !type.fields.empty() && (type.isArray() || isNested(type)), 150, never, name,
            "a varying that nests structs and arrays");
    require(hasArrayOfArrays(type) && (version.es || unit.extensions.empty()), 430, never, name,
            "a varying that is an array of arrays");
    return missing;
}

bool hasOpaqueType(Version embedded, std::string_view type) {
    if (!isSamplerType(type) && !isImageType(type))
        return true;
    const auto has = [&](std::string_view part) { return type.find(part) != std::string_view::npos; };
    const int since = has("1D") || has("Rect") || (isImageType(type) && has("MS")) ? never
                      : has("Buffer") || has("CubeArray") || has("MSArray")        ? 320
                      : isImageType(type) || has("MS")                             ? 310
                      : type == "sampler2D" || type == "samplerCube"               ? 100
                                                                                   : 300;
    return embedded.number >= since;
}

} // namespace shaderbake::glsl
