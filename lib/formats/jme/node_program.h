#pragma once

#include "formats/jme/material_definition.h"
#include "frontend/front_end.h"

namespace shaderbake::jme {

/// Adds to the pack what a technique made of nodes gives.
void addNodePrograms(const MaterialDefinition& material, const Technique& technique, const Context& context,
                     const LoadOptions& options, Pack& pack);

} // namespace shaderbake::jme
