#pragma once

#include "frontend/front_end.h"

namespace shaderbake {

/// Every input format. A file goes to the first that claims it.
std::vector<FrontEnd> frontEnds();

/// Every kind of diagnostic, by name.
std::vector<const Code*> allCodes();

} // namespace shaderbake
