#pragma once

#include "bake/pipeline.h"

namespace shaderbake {

/// Reports each of the compilations' faults once, with the smallest setting that shows it.
/// Where not every setting was tried, it tries simpler ones.
void reportFaults(std::span<const Compilation> compilations, Pipeline& pipeline, Diagnostics& diagnostics);

} // namespace shaderbake
