#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace shaderbake {

enum class Target { Spirv, Msl, Hlsl, Glsl };

inline constexpr std::array allTargets{Target::Spirv, Target::Msl, Target::Hlsl, Target::Glsl};

constexpr std::string_view nameOf(Target target) {
    constexpr std::array names{"spirv", "msl", "hlsl", "glsl"};
    return names[static_cast<std::size_t>(target)];
}

constexpr std::string_view extensionOf(Target target) {
    constexpr std::array extensions{".spv", ".metal", ".hlsl", ".glsl"};
    return extensions[static_cast<std::size_t>(target)];
}

constexpr std::optional<Target> parseTarget(std::string_view name) {
    for (const Target target : allTargets)
        if (nameOf(target) == name)
            return target;
    return std::nullopt;
}

} // namespace shaderbake
