// The cache directory's index: which objects each compile job gave, and what the last build was made from.
//
//     shaderbake index 1
//     build INPUTS MANIFEST        hashes; absent unless the last build was clean
//     about NAME<tab>VALUE         tool versions, options and file hashes, for --explain
//     job KEY 0|1 RECORD           1 if the manifest uses it
//     sum HASH                     of all above
//
// It is sorted and holds no times or machine paths, so equal builds give equal files.
// Nothing in it is precious: one that does not check out is ignored, and the stages are compiled again.
#pragma once

#include "cache/manifest.h"
#include "compile/job.h"

#include <set>

namespace shaderbake {

/// What a successful compile job left in the cache.
struct JobRecord {
    std::vector<Artifact> artifacts{};
    UsedSlots used{};

    /// On one line.
    std::string spell() const;
    static std::optional<JobRecord> parse(std::string_view line);
};

struct CacheIndex {
    struct Build {
        Hash inputs, manifest;
    };

    std::optional<Build> lastBuild{};
    std::map<std::string, std::string> about{};
    std::map<Hash, JobRecord> jobs{};
    std::set<Hash> jobsInManifest{};

    std::string spell() const;
    /// Empty if `text` is damaged or of another version.
    static CacheIndex parse(std::string_view text);
};

} // namespace shaderbake
