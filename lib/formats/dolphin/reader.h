#pragma once

#include "base/assets.h"
#include "base/json.h"

namespace shaderbake::dolphin {

/// Reads a mod's files on Dolphin's terms. Lists of words are separated by spaces.
struct Reader {
    Assets& assets;
    Diagnostics& diagnostics;

    /// `path` is a JSON string. These give nothing after reporting why.
    const SourceFile* text(const Json& path) const;
    std::optional<std::string> bytes(const Json& path) const;
    std::optional<Json> object(const Json& path) const;
    /// For a file that nothing here understands.
    void requireFile(const Json& path) const;

    /// The elements of an array that are objects, as all must be. `array` may be null.
    std::vector<const Json*> objectsOf(const Json* array) const;
    /// Dolphin passes over keys that it does not know, so only those that look like slips are reported.
    void reportMisspeltKeys(const Json& object, std::string_view keys) const;
    /// A string that must be there and be one of `words`; in lower case if `anyCase`. Empty after reporting a fault.
    std::string choice(const Json& object, std::string_view key, std::string_view words, bool anyCase = false) const;
};

/// The word that `given` is near, or else all of them.
std::string adviseAmong(std::string_view given, std::string_view words);

} // namespace shaderbake::dolphin
