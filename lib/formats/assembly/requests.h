#pragma once

#include "compose/defines.h"
#include "frontend/front_end.h"

namespace shaderbake::assembly {

/// What "axes" and "defines" in the pack's shaderbake.json say to this program. Whoever applies them reports faults.
std::vector<compose::Request> requestsFor(const Program& program, const Pack& pack);

} // namespace shaderbake::assembly
