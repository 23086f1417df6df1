#pragma once

#include "cache/cache.h"
#include "cli/command.h"

namespace shaderbake::cli {

/// The files that `build` and `merge` can make from a finished cache directory.
class ShippingFlags {
public:
    std::string archive, header;

    std::vector<Flag> flags();
    /// Throws UsageError.
    void check() const;
    /// Throws UsageError if an output, of these or `depfile`, is in `taken` or is the same file as another.
    void requireApartFrom(const std::set<fs::path>& taken, const std::string& depfile = "") const;
    bool wantsAny() const { return !archive.empty() || !header.empty(); }
    /// A file that would not change is not touched.
    void write(const Cache& cache) const;

private:
    std::string namespace_ = "shaders";
};

} // namespace shaderbake::cli
