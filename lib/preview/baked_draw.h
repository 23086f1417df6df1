#pragma once

#include "cache/cache.h"
#include "render/draw.h"

namespace shaderbake::preview {

/// A baked permutation's SPIR-V, render state and numeric defaults, from the manifest alone, as an engine would get
/// them.
render::DrawCall drawCallFor(const BakedProgram& program, const BakedPermutation& permutation, const Cache& cache);

/// Numbers separated by spaces, with true and false as 1 and 0. Nothing if `text` is anything else.
std::optional<std::vector<double>> parseNumbers(std::string_view text);

} // namespace shaderbake::preview
