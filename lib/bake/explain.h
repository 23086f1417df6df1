// Why a stage had to be compiled.
#pragma once

#include "bake/lowering.h"
#include "cache/cache.h"

namespace shaderbake {

/// What a build is made from, by name: tools, options, and the hash of each source file.
using BuildFacts = std::map<std::string, std::string>;

BuildFacts factsOf(std::span<const Selection> selections, const BakeOptions& options);

/// One line: the stage, a setting that gives it, and what differs from the last build.
std::string explainCompile(const LoweredStage& stage, std::size_t setting, Cache::Lookup lookup,
                           const BuildFacts& before, const BuildFacts& now);

} // namespace shaderbake
