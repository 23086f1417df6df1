// The `properties` of a shader and the `values` of a material, which must mirror each other.
#pragma once

#include "formats/dolphin/reader.h"

#include <span>

namespace shaderbake::dolphin {

struct PropertyType {
    /// As shaders spell it, and as materials do.
    std::string_view name, materialName;
    /// What GLSL declares; and the type and number of its components, of which a sampler has none.
    std::string_view glsl, scalar;
    std::size_t components;

    bool isSampler() const { return components == 0; }
};

/// One item of either list. Points into the JSON.
struct Property {
    std::string name;
    Span where;
    /// Null if it is unknown.
    const PropertyType* type;
    /// A shader's `default` or a material's `value`. Null if it is absent.
    const Json* value;

    /// For a material's texture: whether it is "", which is how a material goes without.
    bool isEmptyTexture() const { return value && value->kind == Json::Kind::String && value->text.empty(); }
};

enum class PropertyOwner { Shader, Material };

/// Nothing if the list, or a name in it, is too damaged to go by.
std::optional<std::vector<Property>> readProperties(const Json& document, PropertyOwner owner, const Reader& reader);

/// Reports where the lists disagree. Returns what the authors meant the shader to be given, in the material's order,
/// so that a fault here does not show again as an undeclared name.
std::vector<Property> matchProperties(std::span<const Property> shader, std::span<const Property> material,
                                      Span materialList, Diagnostics& diagnostics);

} // namespace shaderbake::dolphin
