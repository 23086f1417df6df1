// The languages in which jMonkeyEngine 3.9 compiles a technique, on each platform.
#pragma once

#include "formats/jme/material_definition.h"
#include "frontend/front_end.h"

namespace shaderbake::jme {

/// Gives a classic technique's program a build for each language that it lists, and one for the language that each
/// named platform would choose. Reports a platform for which no technique of this name lists any.
void addClassicBuilds(Program& program, const MaterialDefinition& material, const Technique& technique,
                      const LoadOptions& options);

/// The engine has one generator for the desktop and one for OpenGL ES, whatever the nodes list.
void addNodeBuilds(Program& program, const LoadOptions& options);

} // namespace shaderbake::jme
