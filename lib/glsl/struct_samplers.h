#pragma once

#include "glsl/modernize.h"

namespace shaderbake::glsl {

/// Vulkan has no samplers in structs, so `material.diffuse` becomes a uniform of its own, which `originals` gives that
/// name. A struct is left alone if it is used for anything but uniforms that are no arrays.
void hoistStructSamplers(Unit& unit, OriginalNames& originals);

} // namespace shaderbake::glsl
