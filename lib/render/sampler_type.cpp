#include "render/sampler_type.h"

namespace shaderbake::render {

std::optional<SamplerType> SamplerType::parse(std::string_view name) {
    const auto take = [&](std::string_view prefix) {
        const bool found = name.starts_with(prefix);
        name.remove_prefix(found ? prefix.size() : 0);
        return found;
    };
    SamplerType type;
    if (take("isampler"))
        type.scalar = glsl::Scalar::Int;
    else if (take("usampler"))
        type.scalar = glsl::Scalar::Uint;
    else if (!take("sampler"))
        return std::nullopt;

    if (take("1D"))
        type.kind = Kind::Line;
    else if (take("3D"))
        type.kind = Kind::Volume;
    else if (take("Cube"))
        type.kind = Kind::Cube;
    else if (!take("2D"))
        return std::nullopt;
    type.isArray = take("Array");
    type.isShadow = take("Shadow");
    return name.empty() ? std::optional(type) : std::nullopt;
}

} // namespace shaderbake::render
