// What to draw with where the author has given nothing, guessed from types and names.
#pragma once

#include "render/draw.h"
#include "render/sampler_type.h"

namespace shaderbake::preview {

render::Texture standInTexture(std::string_view name, const render::SamplerType& type);

/// All its elements; none where zero or the identity is best.
std::vector<double> standInUniform(const Uniform& uniform);

/// For one vertex; none where (0, 0, 0, 1) or the identity is best.
std::vector<double> standInAttribute(std::string_view name, glsl::ValueType type);

} // namespace shaderbake::preview
