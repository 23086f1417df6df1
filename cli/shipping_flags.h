#pragma once

#include "cli/command.h"

#include <shaderbake/request.h>

namespace shaderbake::cli {

/// For `build` and `merge`. They point into `shipping`.
std::vector<Flag> shippingFlags(api::Shipping& shipping);

} // namespace shaderbake::cli
