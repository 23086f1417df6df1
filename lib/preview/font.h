// A small fixed-width font of printable ASCII.
#pragma once

#include "render/image.h"

#include <string_view>

namespace shaderbake::preview {

/// The room that a character takes, in dots, spacing included.
inline constexpr std::uint32_t characterWidth = 6, characterHeight = 11;

struct Pen {
    render::Rgba colour{};
    /// Pixels to a dot.
    std::uint32_t scale = 1;
};

/// One line, from its top left corner. Other characters show as '?', and what is off the picture is cut.
void drawText(render::Picture& picture, std::uint32_t left, std::uint32_t top, std::string_view text, const Pen& pen);

} // namespace shaderbake::preview
