#include "formats/jme/parameters.h"

#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/textures.h"
#include "program/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

struct ParameterType {
    std::string_view name;
    /// Separated by spaces.
    std::string_view glslTypes;
    /// How many make a value. 0 if it is not written as numbers.
    std::size_t numbers = 0;
    Parameter::Kind kind = Parameter::Kind::Other;

    bool isTexture() const { return name.starts_with("Texture"); }
    bool isArray() const { return name.ends_with("Array") && !isTexture(); }
};

constexpr std::array<ParameterType, 26> parameterTypes{{
    {"Float", "float", 1, Parameter::Kind::Real},
    {"Int", "int", 1, Parameter::Kind::Integer},
    {"Boolean", "bool", 0, Parameter::Kind::Boolean},
    {"Vector2", "vec2", 2},
    {"Vector3", "vec3", 3},
    {"Vector4", "vec4", 4},
    {"Color", "vec4", 4},
    {"Matrix3", "mat3"},
    {"Matrix4", "mat4"},
    {"IntArray", "int"},
    {"FloatArray", "float"},
    {"Vector2Array", "vec2"},
    {"Vector3Array", "vec3"},
    {"Vector4Array", "vec4"},
    {"Matrix3Array", "mat3"},
    {"Matrix4Array", "mat4"},
    {"Texture2D", "sampler2D sampler2DShadow"},
    {"Texture3D", "sampler3D"},
    {"TextureArray", "sampler2DArray sampler2DArrayShadow"},
    {"TextureCubeMap", "samplerCube"},
    {"TextureBuffer", "sampler1D sampler1DShadow"},
    {"Image2D", "image2D"},
    {"Image3D", "image3D"},
    {"UniformBufferObject", "block"},
    {"ShaderStorageBufferObject", "block"},
    {"BufferObject", "block"},
}};

std::optional<MaterialParameter> parseParameter(const Statement& statement, const BlockFile& file) {
    const ParameterType* type = findNamed(parameterTypes, statement.keyword());
    if (!type) {
        file.unknownStatement(statement, join(namesOf(parameterTypes), " "));
        return std::nullopt;
    }
    if (type->name == "BufferObject")
        file.engineRefuses(statement.keyword(),
                           "3.9 has no BufferObject; use UniformBufferObject or ShaderStorageBufferObject");
    const std::string_view rest = statement.rest();
    const std::size_t colon = rest.find(':');
    std::string_view name = trim(rest.substr(0, colon));
    // Neither -LINEAR nor the old fixed-function binding in parentheses changes a shader.
    if (name.ends_with("-LINEAR"))
        name.remove_suffix(7);
    name = trim(name.substr(0, name.find('(')));
    if (!file.expectIdentifier(name, "a parameter's name"))
        return std::nullopt;

    MaterialParameter parameter{{std::string(name), type->kind, std::string(type->name), fmt::format("m_{}", name)},
                                file.span(name)};
    if (colon != rest.rfind(':'))
        file.engineRefuses(rest.substr(rest.rfind(':'), 1), "takes only one ':' in a parameter's declaration");
    if (colon != std::string_view::npos)
        parameter.defaultValue = parseValue(parameter, trim(rest.substr(colon + 1)), file);
    return parameter;
}

} // namespace

void parseParameters(const Statement& block, const BlockFile& file, std::vector<MaterialParameter>& parameters) {
    for (const Statement& statement : block.children) {
        if (auto parameter = parseParameter(statement, file)) {
            MaterialParameter* earlier = findNamed(parameters, parameter->name);
            (earlier ? *earlier : parameters.emplace_back()) = std::move(*parameter);
        }
    }
}

std::optional<std::string> parseValue(const Parameter& parameter, std::string_view text, const BlockFile& file) {
    const ParameterType& type = *findNamed(parameterTypes, parameter.type);
    const auto refuse = [&](const std::string& why) {
        file.report(shaderbake::codes::badValue, text, fmt::format("{} '{}' {}", type.name, parameter.name, why));
        return std::nullopt;
    };
    if (text.empty())
        return refuse("has nothing after its colon");
    if (type.isTexture())
        return parseTexture(text, file);
    if (type.kind == Parameter::Kind::Boolean) {
        const std::string word = toLower(text);
        if (word != "true" && word != "false")
            file.report(codes::ignored, text, fmt::format("'{}' counts as false", text))
                .withHelp("a Boolean is true or false");
        return word == "true" ? "true" : "false";
    }
    if (type.numbers == 0)
        return refuse("cannot be given a value in a file");

    const bool isInteger = type.kind == Parameter::Kind::Integer;
    std::vector<std::string> numbers;
    for (const std::string_view word : splitWords(text)) {
        Axis number{.kind = isInteger ? Axis::Kind::Integer : Axis::Kind::Real};
        if (!number.findOrAdd(word))
            return refuse(fmt::format("needs {}, not '{}'",
                                      isInteger          ? "a whole number"
                                      : type.numbers > 1 ? "numbers with spaces between"
                                                         : "a number",
                                      word));
        numbers.push_back(number.values[0].label);
    }
    if (numbers.size() != type.numbers)
        return refuse(fmt::format("needs {}, not {}", countOf(type.numbers, "number"), numbers.size()));
    return join(numbers, " ");
}

graph::GraphParameter forGraph(const Parameter& parameter) {
    const ParameterType& type = *findNamed(parameterTypes, parameter.type);
    const std::vector<std::string_view> types = splitWords(type.glslTypes);
    return {parameter.name, {types.begin(), types.end()}, type.isArray()};
}

std::vector<graph::GraphParameter> worldParameters() {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> byType{{
        {"mat4",
         "WorldMatrix ViewMatrix ProjectionMatrix WorldViewMatrix ViewProjectionMatrix WorldViewProjectionMatrix "
         "WorldMatrixInverse ViewMatrixInverse ProjectionMatrixInverse WorldViewMatrixInverse "
         "ViewProjectionMatrixInverse WorldViewProjectionMatrixInverse"},
        {"mat3", "NormalMatrix NormalMatrixInverse WorldNormalMatrix WorldMatrixInverseTranspose"},
        {"vec4", "ViewPort LightDirection LightPosition LightColor AmbientLightColor"},
        {"vec3", "CameraPosition CameraDirection CameraLeft CameraUp"},
        {"vec2", "FrustumNearFar Resolution ResolutionInverse"},
        {"float", "Aspect Time Tpf FrameRate"},
    }};
    std::vector<graph::GraphParameter> parameters;
    for (const auto& [type, names] : byType)
        for (const std::string_view name : splitWords(names))
            parameters.push_back({std::string(name), {std::string(type)}});
    return parameters;
}

void parseWorldParameters(const Statement& block, const BlockFile& file, std::vector<std::string>& listed) {
    const std::vector<std::string> known = namesOf(worldParameters());
    for (const Statement& statement : block.children) {
        if (std::ranges::count(known, statement.text) > 0)
            listed.emplace_back(statement.text);
        else
            file.report(codes::ignored, statement.text, fmt::format("there is no world parameter '{}'", statement.text))
                .withHelp(didYouMean(statement.text, known));
    }
}

} // namespace shaderbake::jme
