// What a compiler process does, and what its results depend on.
#pragma once

#include "base/hash.h"
#include "base/worker_pool.h"

namespace shaderbake {

/// Differs between any two builds of shaderbake that might compile a job differently.
Hash toolchainKey();

/// Answers the bytes of a CompileJob with those of its CompileResult.
std::string runCompileJob(std::string_view job);

/// `runCompileJob`, for worker processes.
WorkerService compileService();

} // namespace shaderbake
