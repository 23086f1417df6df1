#include "driver/shipping.h"

#include "archive/archive.h"
#include "archive/struct_header.h"
#include "base/errors.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::driver {

void validate(const api::Shipping& shipping) {
    if (!isCppNamespace(shipping.headerNamespace))
        throw UsageError(fmt::format("--header-namespace: '{}' cannot name a C++ namespace", shipping.headerNamespace));
    for (const std::string& file : {shipping.archive, shipping.header})
        if (std::error_code ignored; fs::is_directory(file, ignored))
            throw UsageError(fmt::format("'{}' is a folder; --archive and --header each take a file", file));
}

void requireApart(std::initializer_list<std::string> outputs, const std::set<fs::path>& taken) {
    if (std::ranges::all_of(outputs, &std::string::empty))
        return;
    std::set<fs::path> used;
    for (const fs::path& path : taken)
        used.insert(realPath(path));
    for (const std::string& file : outputs)
        if (std::error_code ignored;
            !file.empty() && !fs::is_other(file, ignored) && !used.insert(realPath(file)).second)
            throw UsageError(fmt::format("'{}' is an input or another output, and would be overwritten", file));
}

void ship(const api::Shipping& shipping, const Cache& cache) {
    if (!shipsAnything(shipping))
        return;
    // From the manifest on disk, so that a fresh build, a no-op build and a merge cannot give different bytes.
    const Manifest manifest = cache.readManifest().value();
    if (!shipping.archive.empty())
        writeFileIfChanged(shipping.archive, toArchive(manifest, cache));
    if (!shipping.header.empty())
        writeFileIfChanged(shipping.header, toStructHeader(manifest, shipping.headerNamespace));
}

} // namespace shaderbake::driver
