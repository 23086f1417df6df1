#pragma once

#include "frontend/front_end.h"

namespace shaderbake::assembly {

/// Applies "modules", "inject" and "hookFunctions" of the pack's shaderbake.json to its node and classic materials.
void extendMaterials(Pack& pack, Diagnostics& diagnostics);

} // namespace shaderbake::assembly
