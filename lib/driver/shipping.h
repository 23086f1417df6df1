// The files that `build` and `merge` make from a finished cache directory.
#pragma once

#include "cache/cache.h"

#include <shaderbake/request.h>

namespace shaderbake::driver {

inline bool shipsAnything(const api::Shipping& shipping) {
    return !shipping.archive.empty() || !shipping.header.empty();
}

/// Throws UsageError.
void validate(const api::Shipping& shipping);

/// Throws UsageError if one of `outputs` is in `taken`, or is the same file as another. Empty names are passed over.
void requireApart(std::initializer_list<std::string> outputs, const std::set<fs::path>& taken);

/// A file that would not change is not touched.
void ship(const api::Shipping& shipping, const Cache& cache);

} // namespace shaderbake::driver
