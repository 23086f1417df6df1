// The parts of shaderbake.json that say where resources and loose uniforms go.
#pragma once

#include "bake/binding_model.h"
#include "base/json.h"

namespace shaderbake {

/// "bindings", where it is an object.
BindingModel readBindingMap(const Json& map, Diagnostics& diagnostics);

/// "sharedBlocks".
std::vector<SharedBlock> readSharedBlocks(const Json& blocks, Diagnostics& diagnostics);

} // namespace shaderbake
