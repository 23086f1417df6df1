#pragma once

#include "permute/space.h"

namespace shaderbake {

/// Decides the open axes of `rows`, and adds rows, until each pair of values of two axes that `allowed` permits
/// is in some row. Of an axis with many values, three stand in pairs and up to eight appear singly.
void coverPairs(std::vector<Setting>& rows, Formula allowed, Space& space);

} // namespace shaderbake
