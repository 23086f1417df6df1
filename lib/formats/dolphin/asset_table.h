#pragma once

#include "formats/dolphin/reader.h"

namespace shaderbake::dolphin {

/// The `assets` of metadata.json. An asset has no kind of its own: whatever refers to it decides.
/// Points into the metadata.
class AssetTable {
public:
    enum class Kind { Material, Shader, Texture, Any };

    AssetTable(const Json& metadata, const Reader& reader);

    /// The `data` of the asset that the string `reference` names: paths, under the keys that `kind` needs.
    /// Null after reporting why.
    const Json* use(const Json& reference, Kind kind);
    /// Whether it has the keys of dialect D.
    bool isRasterShader(const std::string& name) const;
    /// Looks for the files of every asset that was not used as a known kind, and may say which nothing uses.
    void checkTheRest(bool reportsUnused) const;

private:
    struct Entry {
        const Json* name;
        /// Null if it is malformed.
        const Json* data;
        bool isUsed = false;
    };

    Reader reader_;
    std::map<std::string, Entry> entries_;
};

} // namespace shaderbake::dolphin
