#pragma once

#include "formats/dolphin/reader.h"

namespace shaderbake::dolphin {

/// A feature whose action is custom_pipeline. Points into the metadata.
struct Pipeline {
    /// The string that names its material asset.
    const Json* material;
    /// It has dialect D's `material_asset` in place of `passes`.
    bool isRaster;
};

/// Checks the groups and features of metadata.json.
std::vector<Pipeline> readFeatures(const Json& metadata, const Reader& reader);

} // namespace shaderbake::dolphin
