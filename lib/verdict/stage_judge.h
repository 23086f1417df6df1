#pragma once

#include "bake/bake.h"
#include "verdict/build_cases.h"
#include "verdict/job_runner.h"

namespace shaderbake::verdict {

/// Fills in `judged` for each of `builds`, and points their views at it. Adds the keys of the jobs to `keys`.
void judgeStages(std::deque<BuildCases>& builds, JobRunner& runner, const BakeOptions& options,
                 const BakeObserver& observer, std::set<Hash>& keys);

} // namespace shaderbake::verdict
