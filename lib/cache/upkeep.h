// Looking after a cache directory: what it holds, whether it is sound, and what can go.
#pragma once

#include "cache/cache.h"

#include <chrono>

namespace shaderbake {

struct FileTally {
    std::size_t files = 0;
    std::uintmax_t bytes = 0;
};

struct CacheStats {
    bool hasManifest = false;
    /// "2/4" for a shard's directory.
    std::string shard{};
    std::size_t programs = 0, permutations = 0, stages = 0;
    std::map<Target, FileTally> used{};
    FileTally unused{};
    /// Under objects/, but not written by shaderbake.
    std::size_t foreignFiles = 0;
};

struct PrunePolicy {
    /// Unused objects that were written more recently stay.
    std::chrono::duration<double> olderThan{0};
    bool isDryRun = false;
};

/// Keeps builds out of the directory while it lives.
class CacheUpkeep {
public:
    /// Throws UsageError if it is not a cache directory.
    explicit CacheUpkeep(const fs::path& directory);

    /// A line for each fault.
    std::vector<std::string> verify(unsigned threads) const;

    // These two throw EnvironmentError if the manifest cannot be read, for then nothing is known to be unused.
    CacheStats stats() const;
    /// Removes our objects that the manifest does not name, and returns them.
    FileTally prune(PrunePolicy policy);

private:
    /// A regular file with the name of an object.
    struct StoredObject {
        Artifact artifact;
        std::uintmax_t size;
    };
    /// What the manifest and the shard file name.
    struct Uses {
        CacheStats stats;
        std::set<std::string> paths;
        std::set<Hash> jobs;
    };

    Uses findUses() const;
    /// A name alone proves nothing: the index must list it, or its content must have that hash.
    bool isOurs(const Artifact& artifact) const;

    fs::path directory_;
    Cache cache_;
    std::map<std::string, StoredObject> objects_;
    std::set<std::string> indexed_;
    std::size_t otherFiles_ = 0;
};

} // namespace shaderbake
