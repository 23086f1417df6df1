#pragma once

#include "platform/environment.h"

#include <cstddef>
#include <functional>

namespace shaderbake {

using platform::availableCores;

/// Calls `work` with each index below `count`, on up to `threads` threads, all gone on return.
/// The first exception stops the rest and is thrown here.
void parallelFor(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work);

} // namespace shaderbake
