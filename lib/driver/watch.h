#pragma once

#include "driver/resident_cache.h"
#include "driver/session.h"

namespace shaderbake::driver {

using BuildListener = std::function<void(const api::BuildResult&)>;

/// Builds, and does so again after each change. It ends only by throwing: Cancelled, or what the first load throws.
[[noreturn]] void watch(const api::BuildRequest& request, const Context& context, ResidentCache& resident,
                        const BuildListener& onBuild);

} // namespace shaderbake::driver
