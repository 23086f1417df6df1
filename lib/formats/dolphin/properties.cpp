#include "formats/dolphin/properties.h"

#include "base/codes.h"
#include "base/strings.h"
#include "formats/dolphin/codes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace shaderbake::dolphin {
namespace {

/// At 16 bytes each, these fill the largest uniform block that every device has.
constexpr std::size_t mostProperties = 1024;
/// The game's own textures take the other half of the 16 slots.
constexpr std::size_t mostModTextures = 8;

constexpr std::array<PropertyType, 14> propertyTypes{{
    {"int", "int", "int", "int", 1},
    {"int2", "int2", "ivec2", "int", 2},
    {"int3", "int3", "ivec3", "int", 3},
    {"int4", "int4", "ivec4", "int", 4},
    {"float", "float", "float", "float", 1},
    {"float2", "float2", "vec2", "float", 2},
    {"float3", "float3", "vec3", "float", 3},
    {"float4", "float4", "vec4", "float", 4},
    {"rgb", "float3", "vec3", "float", 3},
    {"rgba", "float4", "vec4", "float", 4},
    {"bool", "bool", "bool", "bool", 1},
    {"sampler2d", "texture_asset", "sampler2D", "", 0},
    {"sampler2darray", "texture_asset", "sampler2DArray", "", 0},
    {"samplercube", "texture_asset", "samplerCube", "", 0},
}};

const PropertyType* readType(const Json& item, PropertyOwner owner, Diagnostics& diagnostics) {
    const Json* written = item.required("type", Json::Kind::String, diagnostics);
    if (!written)
        return nullptr;
    const bool inShader = owner == PropertyOwner::Shader;
    const auto spelling = inShader ? &PropertyType::name : &PropertyType::materialName;
    const std::string word = toLower(written->text);
    if (const auto* type = std::ranges::find(propertyTypes, word, spelling); type != propertyTypes.end())
        return type;

    std::string known;
    for (const PropertyType& type : propertyTypes)
        if (!isOneOf(type.*spelling, known))
            known += fmt::format("{}{}", known.empty() ? "" : " ", type.*spelling);
    const auto* meant = std::ranges::find_if(propertyTypes, [&](const PropertyType& type) {
        return word == type.name || word == type.materialName || word == type.glsl;
    });
    diagnostics
        .report(codes::badValue, written->span,
                fmt::format("a {} has no type '{}'", inShader ? "shader" : "material", written->text))
        .withHelp(meant != propertyTypes.end() ? fmt::format("write '{}'", meant->*spelling)
                                               : adviseAmong(word, known));
    return nullptr;
}

void checkValue(const Json& value, const PropertyType& type, Diagnostics& diagnostics) {
    const auto checkScalar = [&](const Json& scalar) {
        const auto kind = type.isSampler()        ? Json::Kind::String
                          : type.scalar == "bool" ? Json::Kind::Boolean
                                                  : Json::Kind::Number;
        if (!scalar.expect(kind, diagnostics) || type.scalar != "int")
            return;
        if (const double number = parseReal(scalar.text).value_or(0); number != std::trunc(number))
            diagnostics.report(codes::ignored, scalar.span,
                               fmt::format("Dolphin drops the fraction of {}, since it is an int", scalar.text));
    };
    if (type.components <= 1)
        checkScalar(value);
    else if (value.kind != Json::Kind::Array || value.items.size() != type.components)
        diagnostics.report(codes::badValue, value.span,
                           fmt::format("type {} takes an array of {} numbers", type.name, type.components));
    else
        std::ranges::for_each(value.items, checkScalar);
}

std::optional<Property> readProperty(const Json& item, PropertyOwner owner, const Reader& reader) {
    Diagnostics& diagnostics = reader.diagnostics;
    const bool inShader = owner == PropertyOwner::Shader;
    reader.reportMisspeltKeys(item, inShader ? "default" : "value");
    if (inShader)
        item.required("description", Json::Kind::String, diagnostics);
    const PropertyType* type = readType(item, owner, diagnostics);
    const Json* value = item.find(inShader ? "default" : "value");
    if (type && value)
        checkValue(*value, *type, diagnostics);

    const Json* name = item.required("code_name", Json::Kind::String, diagnostics);
    if (!name)
        return std::nullopt;
    if (!isIdentifier(type && type->isSampler() ? "samp_" + name->text : name->text)) {
        diagnostics.report(codes::badValue, name->span, fmt::format("'{}' cannot be a name in GLSL", name->text))
            .withHelp("use letters, digits and '_', and start with a letter");
        return std::nullopt;
    }
    if (!value && !inShader)
        diagnostics
            .report(codes::noValue, name->span,
                    fmt::format("'{}' has no 'value', so Dolphin gives the shader nothing for it", name->text))
            .withHelp("add one: the shader's default is never used in its place");
    else if (!value && type && type->isSampler())
        diagnostics
            .report(codes::noValue, name->span,
                    fmt::format("sampler '{0}' has no 'default', so Dolphin takes it for an int and never declares "
                                "samp_{0}",
                                name->text))
            .withHelp(R"(add "default": "")");
    return Property{name->text, name->span, type, value};
}

/// Dolphin keeps a list with room for the textures alone, but indexes it by position among all the values.
void checkTextureSlots(std::span<const Property> material, Diagnostics& diagnostics) {
    const auto isNumber = [](const Property& property) { return property.type && !property.type->isSampler(); };
    const auto room = material.size() - static_cast<std::size_t>(std::ranges::count_if(material, isNumber));
    std::size_t bound = 0;
    for (std::size_t index = 0; index < material.size(); ++index) {
        const Property& texture = material[index];
        if (!texture.type || isNumber(texture) || texture.isEmptyTexture())
            continue;
        if (const auto number = std::ranges::find_if(material, isNumber); index >= room)
            diagnostics
                .report(codes::textureOrder, texture.where,
                        fmt::format("texture '{}' comes after '{}', which makes Dolphin write past the end of its "
                                    "list of textures",
                                    texture.name, number->name))
                .withHelp("list every texture before the other values");
        if (++bound == mostModTextures + 1)
            diagnostics.report(codes::badTexture, texture.where,
                               fmt::format("Dolphin has no slot for '{}': a material can have {} textures",
                                           texture.name, mostModTextures));
    }
}

} // namespace

std::optional<std::vector<Property>> readProperties(const Json& document, PropertyOwner owner, const Reader& reader) {
    const bool inShader = owner == PropertyOwner::Shader;
    const Json* list = document.required(inShader ? "properties" : "values", Json::Kind::Array, reader.diagnostics);
    if (!list)
        return std::nullopt;
    if (list->items.size() > mostProperties) {
        reader.diagnostics.report(shaderbake::codes::overLimit, list->nameSpan,
                                  fmt::format("'{}' is longer than the limit of {}", list->name, mostProperties));
        return std::nullopt;
    }
    std::vector<Property> properties;
    std::size_t named = 0;
    for (const Json* item : reader.objectsOf(list)) {
        auto property = readProperty(*item, owner, reader);
        if (!property)
            continue;
        ++named;
        if (const Property* first = findNamed(properties, property->name))
            reader.diagnostics
                .report(inShader ? codes::ignored : codes::mismatch, property->where,
                        fmt::format("'{}' is listed twice", property->name))
                .withNote(first->where, "the first is here");
        else
            properties.push_back(std::move(*property));
    }
    if (!inShader)
        checkTextureSlots(properties, reader.diagnostics);
    return named == list->items.size() ? std::optional(std::move(properties)) : std::nullopt;
}

std::vector<Property> matchProperties(std::span<const Property> shader, std::span<const Property> material,
                                      Span materialList, Diagnostics& diagnostics) {
    std::vector<Property> unset, given;
    std::ranges::copy_if(shader, std::back_inserter(unset),
                         [&](const Property& property) { return !findNamed(material, property.name); });
    std::vector<std::string> explained;
    for (Property value : material) {
        const Property* property = findNamed(shader, value.name);
        if (!property) {
            const std::string near = didYouMean(value.name, namesOf(unset));
            diagnostics
                .report(codes::mismatch, value.where,
                        fmt::format("the shader has no property '{}', so Dolphin skips this material", value.name))
                .withHelp(near.empty() ? "remove it, or add it to the shader's 'properties'" : near);
            explained.push_back(near);
        } else if (property->type && value.type && property->type->materialName != value.type->materialName) {
            diagnostics
                .report(codes::mismatch, value.where,
                        fmt::format("'{}' is {} here but {} in the shader; Dolphin does not convert it", value.name,
                                    value.type->materialName, property->type->name))
                .withNote(property->where, "the shader's property is here")
                .withHelp(fmt::format("give it the type '{}'", property->type->materialName));
            value.value = nullptr;
        }
        if (property && property->type)
            value.type = property->type;
        given.push_back(std::move(value));
    }
    for (Property& property : unset) {
        // A misspelt name is one fault, not two.
        if (std::ranges::none_of(explained, [&](const std::string& advice) {
                return advice.find('\'' + property.name + '\'') != std::string::npos;
            }))
            diagnostics
                .report(codes::mismatch, materialList,
                        fmt::format("there is no value for '{}', so Dolphin skips this material without a word",
                                    property.name))
                .withNote(property.where, "the shader's property is here")
                .withHelp("add one: the shader's default is never used in its place");
        property.value = nullptr;
        given.push_back(std::move(property));
    }
    return given;
}

} // namespace shaderbake::dolphin
