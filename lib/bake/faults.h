#pragma once

#include "bake/pipeline.h"

namespace shaderbake {

/// Reports each of the tracks' faults once, with the smallest setting that shows it.
/// Where not every setting was tried, it tries simpler ones.
void reportFaults(std::span<const Track> tracks, Pipeline& pipeline, Diagnostics& diagnostics);

} // namespace shaderbake
