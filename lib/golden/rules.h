#pragma once

#include "base/json.h"
#include "preview/preview.h"

namespace shaderbake::golden {

/// The "golden" key of a shaderbake.json.
struct Rules {
    /// If not said, pictures are compared wherever there is Vulkan.
    std::optional<bool> images{};
    /// If not said, the goldens remember which it is.
    std::optional<bool> mustFail{};
    /// Out of 255, in any channel.
    int tolerance = 2;
    /// How many pixels may be past the tolerance.
    std::size_t strayPixels = 4;
    preview::View view{.width = 128, .height = 128};

    /// `project` may be null.
    static Rules of(const Json* project, Diagnostics& diagnostics);
};

} // namespace shaderbake::golden
