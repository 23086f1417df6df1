#pragma once

#include "bake/compiler.h"

namespace shaderbake {

/// The steps from settings to compiled stages. It is run once for a bake, and again for each round of shrinking a
/// fault.
class Pipeline {
public:
    explicit Pipeline(const BakeOptions& options) : options_(options), compiler_(options) {}

    /// Tokenizes the programs, and reports those that cannot be baked in any setting.
    void prepare(std::span<const Selection> selections, Diagnostics& diagnostics);
    /// A selection gives a compilation for Vulkan, one for OpenGL, or both, side by side.
    std::vector<Compilation> run(std::span<const Selection> selections, Cache& cache, const BakeObserver& observer = {},
                                 const BuildFacts& facts = {}, const BakeSharing& sharing = {});

    /// Runs again with other settings, to find the simplest that show the faults.
    void reportFaultsOf(std::span<const Compilation> compilations, Diagnostics& diagnostics);

    const StageCompiler& compiler() const { return compiler_; }

private:
    const BakeOptions& options_;
    StageCompiler compiler_;
    /// Null for a program that cannot be baked.
    std::unordered_map<const Program*, std::unique_ptr<PreparedProgram>> prepared_;
};

} // namespace shaderbake
