#pragma once

#include "glsl/types.h"

#include <optional>
#include <string_view>

namespace shaderbake::render {

struct SamplerType {
    enum class Kind { Line, Plane, Volume, Cube };

    Kind kind = Kind::Plane;
    glsl::Scalar scalar = glsl::Scalar::Float;
    bool isArray = false, isShadow = false;

    /// Nothing for images, and for multisample and buffer samplers.
    static std::optional<SamplerType> parse(std::string_view name);
};

} // namespace shaderbake::render
