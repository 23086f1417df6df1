// The pipeline: selected permutations in, cached objects and a manifest out.
#pragma once

#include "bake/options.h"
#include "cache/cache.h"
#include "permute/select.h"

namespace shaderbake {

/// Both are optional, and are called on the caller's thread.
struct BakeObserver {
    std::function<void(std::size_t done, std::size_t total)> progress{};
    /// Given a line for each stage that has to be compiled.
    std::function<void(const std::string&)> explain{};
};

struct BakeResult {
    /// One program for each selection, in order. Permutations with a stage that failed are left out.
    Manifest manifest{};
    /// For Cache::commit.
    Cache::Build build{};
    /// Of the distinct stages, which `build.jobs` lists.
    std::size_t compiled = 0;
};

BakeResult bake(std::span<const Selection> selections, const BakeOptions& options, Cache& cache,
                Diagnostics& diagnostics, const BakeObserver& observer = {});

/// Covers all that a bake's result depends on, and is far cheaper than one: for Cache::isUpToDate.
Hash hashInputs(std::span<const Selection> selections, const BakeOptions& options);

} // namespace shaderbake
