#pragma once

#include "formats/jme/blocks.h"
#include "graph/outline.h"

namespace shaderbake::jme {

/// For --compat jme: what works here but makes the engine's own generator write GLSL that does not compile.
void reportGeneratorLimits(const graph::Plan& plan, const Context& context);

/// The generator garbles these too, but that matters only in the settings in which they are compiled.
std::vector<Hazard> findArrayMappings(const graph::Plan& plan, Assets& assets);

} // namespace shaderbake::jme
