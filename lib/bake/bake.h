// The pipeline: selected permutations in, cached objects and a manifest out.
#pragma once

#include "bake/options.h"
#include "cache/cache.h"
#include "cache/shard_file.h"
#include "permute/select.h"

namespace shaderbake {

/// Both are optional, and are called on the caller's thread.
struct BakeObserver {
    std::function<void(std::size_t done, std::size_t total)> progress{};
    /// Given a line for each stage that has to be compiled.
    std::function<void(const std::string&)> explain{};
};

class SharedCache;

/// A program that baked with nothing to report, and the jobs that it needs.
struct RememberedProgram {
    BakedProgram baked;
    std::set<Hash> jobs;
};
/// By the hash of their inputs.
using BakeMemory = std::map<Hash, RememberedProgram>;

/// How a bake shares its work with others. Each is optional.
struct BakeSharing {
    /// Asked for what the cache lacks, and given what had to be compiled.
    SharedCache* remote = nullptr;
    /// Only this share of the distinct stages is made, which gives a manifest as in a ShardFile.
    std::optional<Shard> shard{};
    /// Kept from one bake to the next, so that programs that have not changed are not even preprocessed.
    BakeMemory* memory = nullptr;
};

struct BakeResult {
    /// One program for each selection, in order. Permutations with a stage that failed are left out.
    Manifest manifest{};
    /// For Cache::commit.
    Cache::Build build{};
    /// Of the distinct stages, which `build.jobs` lists.
    std::size_t compiled = 0, fetched = 0;
};

BakeResult bake(std::span<const Selection> selections, const BakeOptions& options, Cache& cache,
                Diagnostics& diagnostics, const BakeObserver& observer = {}, const BakeSharing& sharing = {});

/// Does the slow part of a first compile now, so that no later bake in this process waits for it.
void warmUpCompilers(const BakeOptions& options);

/// Covers all that a bake's result depends on, and is far cheaper than one: for Cache::isUpToDate.
Hash hashInputs(std::span<const Selection> selections, const BakeOptions& options);

} // namespace shaderbake
