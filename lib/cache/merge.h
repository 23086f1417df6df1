// Joins the shards of one build into the directory that a single build would have written.
#pragma once

#include "cache/cache.h"
#include "cache/shard_file.h"

namespace shaderbake {

class ShardSet {
public:
    /// Reads the shards and checks them against each other and their objects. It needs none of the source files.
    ShardSet(std::span<const std::string> directories, unsigned threads);

    /// A line for each reason why they cannot be merged.
    const std::vector<std::string>& faults() const { return faults_; }
    std::size_t size() const { return members_.size(); }

    /// Only if there are no faults. Copies the objects, and commits the manifest, which it returns.
    Manifest mergeInto(Cache& cache) const;

private:
    struct Member {
        fs::path directory;
        ShardFile file;
    };

    void checkBelongTogether();
    void checkObjects(const Member& member, unsigned threads);
    Manifest joinManifests() const;

    /// By number.
    std::vector<Member> members_;
    std::vector<std::string> faults_;
};

} // namespace shaderbake
