#pragma once

#include "base/worker_pool.h"
#include "compile/job.h"
#include "glsl/writer.h"

#include <map>

namespace shaderbake {

struct BakeOptions {
    /// Sorted, each once.
    std::vector<Target> targets{Target::Spirv};
    CompileOptions compile{};
    glsl::Version glslVersion{330};
    glsl::ClipSpace clipSpace = glsl::ClipSpace::Unchanged;

    // These change how long it takes, never what comes out.
    unsigned jobs = 1;
    WorkerLimits workerLimits{};
    /// Without one, workers are forked.
    WorkerCommand workerCommand{};

    bool wants(Target target) const;
    /// Those that shape the output, by their names in shaderbake.json.
    std::map<std::string, std::string> describe() const;
};

/// Ours and the compilers'.
std::map<std::string, std::string> toolVersions();

} // namespace shaderbake
