#pragma once

#include "driver/session.h"
#include "preview/preview.h"

namespace shaderbake::driver {

inline constexpr std::size_t mostTiles = 256;

struct RenderRequest : api::Request {
    std::string technique{}, signature{};
    preview::View view{};
    /// A contact sheet of the permutations that the pins leave open.
    bool wantsSheet = false;
    /// Of the sheet. With 0, it chooses.
    std::uint32_t columns = 0;
    /// Draw under Vulkan's validation layer, and fail if it objects.
    bool validates = false;
};

struct RenderResult : api::Result {
    /// Empty if nothing could be drawn. A sheet is drawn even if some of its permutations have errors.
    std::string png{};
    std::string title{};
    /// The asset path of the material, or else of its definition.
    std::string subject{};
};

void drawPreview(const RenderRequest& request, const Context& context, RenderResult& result);

} // namespace shaderbake::driver
