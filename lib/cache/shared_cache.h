// Compile results that machines share.
//
//     ac/KEY      an ActionResult that names...
//     cas/HASH    ...the job's key and its whole result, under the hash of both
//
// So a stage takes two requests whatever its targets, and damage to either file, or one in another's place, shows.
#pragma once

#include "base/hash.h"
#include "cache/blob_store.h"
#include "compile/job.h"

namespace shaderbake {

struct SharedCacheOptions {
    /// A folder, or an http:// or https:// URL.
    std::string location{};
    bool isReadOnly = false;
    HttpOptions http{};
};

/// It never fails a build: once the store fails it stops trying, and `warning` tells why.
/// Nothing is opened until it is needed.
class SharedCache {
public:
    /// Throws UsageError for a location that cannot be one.
    explicit SharedCache(SharedCacheOptions options);

    struct Wanted {
        Hash key;
        std::span<const Target> targets;
    };
    /// One for each, absent unless it was found and is sound.
    std::vector<std::optional<CompileResult>> fetch(std::span<const Wanted> jobs);

    struct Entry {
        Hash key;
        CompileResult result;
    };
    void publish(std::vector<Entry> entries);
    bool acceptsEntries() const { return !options_.isReadOnly && failure_.empty(); }

    /// Empty if it is a server.
    const fs::path& folder() const { return folder_; }
    /// One line, or empty if all went well.
    std::string warning() const;

private:
    BlobStore& store();
    void stopUsing(const EnvironmentError& cause);

    SharedCacheOptions options_;
    fs::path folder_;
    std::unique_ptr<BlobStore> store_;
    std::string failure_;
    /// A server that refuses uploads may still have much to give.
    bool canRead_ = true;
    std::size_t damaged_ = 0;
};

} // namespace shaderbake
