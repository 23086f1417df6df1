// A request's options, as the settings that they name.
#pragma once

#include "cache/shared_cache.h"
#include "project/settings.h"

#include <shaderbake/request.h>

namespace shaderbake::driver {

/// Throws UsageError for a name or a value that is wrong.
void applyOptions(std::span<const api::Option> options, Settings& settings);

/// Shell words, each after a space, for the paths and for the options that decide what a fault looks like.
std::string spellForReproducing(const api::Request& request);

/// Throws UsageError for a location or a timeout that cannot be one.
std::optional<SharedCache> openRemote(const std::optional<api::RemoteCache>& remote);

} // namespace shaderbake::driver
