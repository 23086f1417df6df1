// What a shard's directory holds in place of a manifest.
//
//     shaderbake shard 1
//     HASH                    of all below
//     the members of ShardFile, as base/bytes.h writes them
#pragma once

#include "base/files.h"
#include "cache/index.h"

namespace shaderbake {

inline constexpr std::string_view shardFileName = "shard";

/// One of `count` equal shares of a build's distinct stages.
struct Shard {
    /// From 1.
    std::uint32_t number = 1;
    std::uint32_t count = 1;

    /// "2/4". Throws UsageError.
    static Shard parse(std::string_view text);
    std::string spell() const;
};

struct ShardFile {
    Shard shard{};
    /// Equal in all shards of one build.
    Hash inputs{};
    /// It had no warnings to show.
    bool isClean = false;
    /// The facts of the build, and the jobs of this shard.
    CacheIndex index{};
    /// Whole, but that a stage has only the objects of this shard's jobs, and its reflection only with the first
    /// target.
    Manifest manifest{};

    void write(const fs::path& directory) const;
    /// Nothing if there is none. Throws EnvironmentError if it is damaged or of another version.
    static std::optional<ShardFile> read(const fs::path& directory);
    /// So that a shard that fails cannot be taken for its last success. A file that is not ours stays.
    static void remove(const fs::path& directory);
};

} // namespace shaderbake
