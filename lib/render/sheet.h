#pragma once

#include "render/image.h"

#include <span>
#include <string>

namespace shaderbake::render {

struct Tile {
    Picture picture{};
    /// Wraps at spaces and newlines. Past six lines it is cut short, and what is not printable ASCII shows as '?'.
    std::string label{};
};

/// The tiles in a grid, under `title` if there is one. With 0 `columns`, the grid is a little wider than tall.
Picture contactSheet(std::span<const Tile> tiles, std::string_view title = {}, std::uint32_t columns = 0);

} // namespace shaderbake::render
