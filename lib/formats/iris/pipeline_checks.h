// The checks that take more than one program.
#pragma once

#include "formats/iris/review.h"

namespace shaderbake::iris {

/// The programs of one folder, in running order.
using Dimension = std::vector<Review*>;

/// A buffer that is read while nothing writes it: by default, in a profile, or with its writer switched off.
void checkUnwrittenReads(const Dimension& dimension, std::span<const Preset> profiles, Diagnostics& diagnostics);

/// With allowConcurrentCompute, there is no barrier between the compute programs of one pass.
void checkRaces(const Dimension& dimension, const Properties& properties, Diagnostics& diagnostics);

} // namespace shaderbake::iris
