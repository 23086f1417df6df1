#pragma once

#include "render/image.h"

#include <span>
#include <string>

namespace shaderbake::preview {

struct Tile {
    render::Picture picture{};
    /// Wraps at spaces and newlines. Past six lines it is cut short, and what is not printable ASCII shows as '?'.
    std::string label{};
};

/// The tiles in a grid, under `title` if there is one. With 0 `columns`, the grid is a little wider than tall.
render::Picture contactSheet(std::span<const Tile> tiles, std::string_view title = {}, std::uint32_t columns = 0);

} // namespace shaderbake::preview
