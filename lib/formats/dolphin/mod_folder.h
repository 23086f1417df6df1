// What makes a folder a graphics mod, and ties it to a game.
#pragma once

#include "base/asset_root.h"

namespace shaderbake::dolphin {

inline constexpr std::string_view metadataName = "metadata.json";

/// Many tools have a metadata.json. This goes by words and neighbours, not by parsing, so a damaged one is found too.
/// `folder` is empty or ends with '/'.
bool looksLikeMod(const AssetRoot& tree, const std::string& folder);

/// Whether the mod's folder, or a .txt file in it, is named for a game.
bool namesAGame(const AssetRoot& mod);

} // namespace shaderbake::dolphin
