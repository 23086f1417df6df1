#include "cli/shipping_flags.h"

#include "base/errors.h"
#include "delivery/archive.h"
#include "delivery/struct_header.h"

#include <fmt/format.h>

namespace shaderbake::cli {

std::vector<Flag> ShippingFlags::flags() {
    const std::string group = "Shipping";
    return {{"--archive", "FILE", "Also write everything as one file, for shaderbake_runtime.h", &archive, group},
            {"--header", "FILE", "Also write C++ structs for the std140 blocks", &header, group},
            {"--header-namespace", "NAME", "The namespace of those structs (shaders)", &namespace_, group}};
}

void ShippingFlags::check() const {
    if (!isCppNamespace(namespace_))
        throw UsageError(fmt::format("--header-namespace: '{}' cannot name a C++ namespace", namespace_));
    for (const std::string& file : {archive, header})
        if (std::error_code ignored; fs::is_directory(file, ignored))
            throw UsageError(fmt::format("'{}' is a folder; --archive and --header each take a file", file));
}

void ShippingFlags::requireApartFrom(const std::set<fs::path>& taken, const std::string& depfile) const {
    if (!wantsAny() && depfile.empty())
        return;
    std::set<fs::path> used;
    for (const fs::path& path : taken)
        used.insert(realPath(path));
    for (const std::string& file : {archive, header, depfile})
        if (std::error_code ignored;
            !file.empty() && !fs::is_other(file, ignored) && !used.insert(realPath(file)).second)
            throw UsageError(fmt::format("'{}' is an input or another output, and would be overwritten", file));
}

void ShippingFlags::write(const Cache& cache) const {
    if (!wantsAny())
        return;
    // From the manifest on disk, so that a fresh build, a no-op build and a merge cannot give different bytes.
    const Manifest manifest = cache.readManifest().value();
    if (!archive.empty())
        writeFileIfChanged(archive, toArchive(manifest, cache));
    if (!header.empty())
        writeFileIfChanged(header, toStructHeader(manifest, namespace_));
}

} // namespace shaderbake::cli
