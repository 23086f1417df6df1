#pragma once

#include "render/image.h"

#include <optional>
#include <string>
#include <string_view>

namespace shaderbake::render {

/// A PNG that is wider or taller than this is refused unread.
inline constexpr std::uint32_t largestPngSide = 4096;

struct DecodedPng {
    std::optional<Picture> picture{};
    /// Why there is no picture.
    std::string error{};
};

/// Any colour type and depth. Samples are taken as stored, whatever gamma the file declares, as engines take them.
DecodedPng decodePng(std::string_view bytes);

/// The same picture gives the same bytes. It must not be empty.
std::string encodePng(const Picture& picture);

} // namespace shaderbake::render
