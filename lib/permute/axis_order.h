#pragma once

#include "program/program.h"

namespace shaderbake {

/// The order in which a decision diagram should test a program's axes. The diagram can double with each exclusion
/// that has axes on both sides of some point, as when a list of maps is followed by a list of their scales. Then the
/// axes that exclusions tie together become neighbours. Otherwise the order is that of declaration.
std::vector<std::size_t> orderAxes(const Program& program);

} // namespace shaderbake
