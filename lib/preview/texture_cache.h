#pragma once

#include "base/assets.h"
#include "render/draw.h"

namespace shaderbake::preview {

/// Reads each PNG once, however many pictures show it.
class TextureCache {
public:
    TextureCache(Assets& assets, Diagnostics& diagnostics) : assets_(assets), diagnostics_(diagnostics) {}

    /// Lets `path`, which the user typed, also name a file outside the asset roots. Throws UsageError if there is none.
    void addExternal(const std::string& path);
    /// Null where a stand-in must serve. `user` is blamed for a file that cannot be decoded.
    const render::Texture* find(const std::string& path, Span user);

private:
    std::optional<render::Texture> decode(const std::string& path, std::string_view bytes, Span user);

    Assets& assets_;
    Diagnostics& diagnostics_;
    std::map<std::string, std::string> admitted_;
    std::map<std::string, std::optional<render::Texture>> textures_;
};

} // namespace shaderbake::preview
