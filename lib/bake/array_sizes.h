#pragma once

#include "bake/compilation.h"

namespace shaderbake {

/// As OpenGL's linker does, gives each implicitly sized uniform and varying the largest size that it has in any stage
/// of its permutation. A stage that has to grow becomes a new variant.
void agreeOnArraySizes(Compilation& compilation);

} // namespace shaderbake
