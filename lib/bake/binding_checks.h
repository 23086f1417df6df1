#pragma once

#include "bake/registers.h"

namespace shaderbake {

/// Reports what the binding model cannot do for one permutation, or does otherwise than the author wrote.
void checkBindings(std::span<const LinkingStage> stages, const Layout& layout, std::span<const ViewRegister> views,
                   Diagnostics& diagnostics);

} // namespace shaderbake
