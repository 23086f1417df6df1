// A .j3m: values for one definition's parameters.
#pragma once

#include "formats/jme/material_definition.h"

#include <functional>

namespace shaderbake::jme {

struct MaterialInstance {
    const MaterialDefinition* definition;
    Preset preset;
};

/// `findDefinition` loads the .j3md at a path, or reports why not.
std::optional<MaterialInstance>
parseMaterialInstance(const SourceFile& source, const Context& context,
                      const std::function<const MaterialDefinition*(std::string_view, Span)>& findDefinition);

} // namespace shaderbake::jme
