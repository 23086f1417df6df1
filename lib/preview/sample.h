#pragma once

#include "base/json.h"
#include "permute/select.h"

namespace shaderbake::preview {

/// Every permutation if there are at most `few`, and otherwise the few that enter every branch.
Selection selectSample(const Program& program, std::size_t few, std::size_t budget, Diagnostics& diagnostics);

/// The values that "defines" in a shaderbake.json, which may be null, gives to this program's parameters.
std::map<std::string, std::string> definedValues(const Json* project, const Program& program);

} // namespace shaderbake::preview
