// What a compiler process does, and what its results depend on.
#pragma once

#include "base/hash.h"
#include "base/worker_pool.h"
#include "compile/judge_job.h"

namespace shaderbake {

/// Differs between any two builds of shaderbake that might compile a job differently.
Hash toolchainKey();

/// A job as an executor carries it.
std::string encodeJob(CompileJob job);
std::string encodeJob(JudgeJob job);
std::string encodeJob(DriverJob job);

/// Answers an encoded job with the bytes of its result.
std::string runCompileJob(std::string_view job);

/// `runCompileJob`, for worker processes.
WorkerService compileService();

} // namespace shaderbake
