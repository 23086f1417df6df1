// What to draw with where the author has given nothing, guessed from types and names.
#pragma once

#include "render/draw.h"

namespace shaderbake::render {

struct SamplerType {
    enum class Kind { Line, Plane, Volume, Cube };

    Kind kind = Kind::Plane;
    glsl::Scalar scalar = glsl::Scalar::Float;
    bool isArray = false, isShadow = false;

    /// Nothing for images, and for multisample and buffer samplers.
    static std::optional<SamplerType> parse(std::string_view name);
};

Texture standInTexture(std::string_view name, const SamplerType& type);

/// All its elements; none where zero or the identity is best.
std::vector<double> standInUniform(const Uniform& uniform);

/// For one vertex; none where (0, 0, 0, 1) or the identity is best.
std::vector<double> standInAttribute(std::string_view name, glsl::ValueType type);

} // namespace shaderbake::render
