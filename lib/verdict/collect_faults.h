#pragma once

#include "bake/faults.h"
#include "verdict/linked_case.h"

namespace shaderbake::verdict {

/// What several languages of a program refuse at one place is one fault. Where the language matters, a note names it.
std::vector<Fault> collectFaults(std::span<const LinkedCase> cases);

} // namespace shaderbake::verdict
