// How the manifest spells each enumeration, in the enumeration's order.
#pragma once

#include <array>
#include <string_view>

namespace shaderbake {

inline constexpr std::array<std::string_view, 4> axisKindWords{"switch", "int", "float", "choice"};
inline constexpr std::array<std::string_view, 9> resourceKindWords{
    "uniformBlock",    "storageBuffer",         "texture",      "image", "sampler", "separateTexture",
    "inputAttachment", "accelerationStructure", "pushConstants"};

} // namespace shaderbake
