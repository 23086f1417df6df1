#pragma once

#include "graph/plan.h"

namespace shaderbake::graph {

/// The settings in which an input is read while nothing feeds it.
std::vector<Hazard> findHazards(const Plan& plan);

/// The settings in which an array has no size.
std::vector<Exclusion> findExclusions(const Plan& plan);

} // namespace shaderbake::graph
