#pragma once

#include "base/files.h"
#include "cache/index.h"

#include <memory>

namespace shaderbake {

/// Compiled objects under the hashes of their contents, found by the keys of the jobs that gave them.
/// The const members are safe to call from several threads at once.
class Cache {
public:
    enum class Lookup { Hit, Miss, Damaged };

    /// Creates the directory if need be, and keeps other builds out of it while this lives.
    /// Throws UsageError if writing there would harm files that are not ours.
    static Cache inDirectory(const fs::path& directory);
    static Cache inMemory() { return Cache(true); }
    /// Remembers that jobs succeeded, but keeps no objects.
    static Cache forgetful() { return Cache(false); }

    /// In a directory, a hit means that every object was read and found to match its hash.
    Lookup lookUp(const Hash& key) const;
    /// Whether every one is a hit.
    bool holds(const std::set<Hash>& keys, unsigned threads) const;
    const JobRecord& record(const Hash& key) const { return index_.jobs.at(key); }
    void store(const Hash& key, const CompileResult& result);
    /// Nothing if it is missing or damaged.
    std::optional<std::string> read(const Artifact& artifact) const;
    /// The size of the objects of a cache in memory.
    std::size_t bytesInMemory() const;
    /// Drops these jobs from the index, on disk too. Their objects stay.
    void forget(std::span<const Hash> keys);

    /// Nothing if there is none. Throws EnvironmentError if it is damaged.
    std::optional<Manifest> readManifest() const;
    /// As it was on opening, plus what has been stored since.
    const CacheIndex& index() const { return index_; }
    /// Whether the directory holds, whole, what a clean build of these inputs wrote.
    bool isUpToDate(const Hash& inputs, unsigned threads) const;

    struct Build {
        /// Absent if the build must run again even with the same inputs, as when it has warnings to show.
        std::optional<Hash> inputs;
        std::set<Hash> jobs;
        std::map<std::string, std::string> about;
    };
    /// The manifest is replaced last of all its objects, and atomically. Returns whether it changed.
    bool commit(const Manifest& manifest, Build build);
    /// Keeps what has been compiled so far for the next build, and leaves the manifest alone.
    void saveIndex() const;

private:
    explicit Cache(bool keepsObjects) : keepsObjects_(keepsObjects) {}
    void removeLeftovers() const;

    bool keepsObjects_;
    fs::path directory_;
    std::unique_ptr<FolderLock> lock_;
    CacheIndex index_;
    std::map<Hash, std::string> objects_;
};

/// From a cache directory, without locking it. Nothing if it is missing or damaged.
std::optional<std::string> readObject(const fs::path& directory, const Artifact& artifact);

inline constexpr std::string_view defaultCacheDirectory = ".shaderbake";
inline constexpr std::string_view manifestFileName = "manifest.json", indexFileName = "index";

} // namespace shaderbake
