#pragma once

#include "base/cancellation.h"
#include "compile/job.h"
#include "glsl/writer.h"

#include <shaderbake/executor.h>

#include <map>

namespace shaderbake {

struct BakeOptions {
    /// Sorted, each once.
    std::vector<Target> targets{Target::Spirv};
    CompileOptions compile{};
    glsl::ClipSpace clipSpace = glsl::ClipSpace::Unchanged;
    /// False for a check, which ships nothing, and so need not report a limit that only a guessed value passes.
    bool keepsOutput = true;

    // These change how long it takes, never what comes out.
    unsigned jobs = 1;
    api::JobLimits jobLimits{};
    /// Where stages are compiled. With none, they are compiled on threads.
    api::Executor* executor = nullptr;
    Cancellation cancellation{};

    bool wants(Target target) const;
    /// Those that shape the output, by their names in shaderbake.json.
    std::map<std::string, std::string> describe() const;
};

/// Ours and the compilers'.
std::map<std::string, std::string> toolVersions();

} // namespace shaderbake
