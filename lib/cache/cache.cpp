#include "cache/cache.h"

#include "base/errors.h"
#include "base/parallel.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

namespace shaderbake {
namespace {

/// A pack can ship a link where we write by default, and a folder can hold somebody else's manifest.json.
void requireOurs(const fs::path& directory) {
    std::error_code ignored;
    const fs::path objects = directory / "objects";
    const auto refuseLink = [&](const fs::path& path) {
        if (platform::isLink(path))
            throw UsageError(
                fmt::format("'{}' is a symbolic link; remove it, or name another directory with -o", path.string()));
    };
    refuseLink(objects);
    if (directory == defaultCacheDirectory)
        refuseLink(directory);
    if (fs::exists(objects, ignored))
        return;
    for (const std::string_view name : {manifestFileName, indexFileName})
        if (const std::string content = readFile(directory / name).value_or("");
            !content.empty() && content.find("shaderbake") == std::string::npos)
            throw UsageError(
                fmt::format("'{}' is not shaderbake's, and would be replaced; name another directory with -o",
                            (directory / name).string()));
}

} // namespace

std::optional<std::string> readObject(const fs::path& directory, const Artifact& artifact) {
    auto content = readFile(directory / artifact.path());
    return content && Hash::of(*content) == artifact.hash ? std::move(content) : std::nullopt;
}

Cache Cache::inDirectory(const fs::path& directory) {
    requireOurs(directory);
    createFolders(directory);
    Cache cache(true);
    cache.directory_ = directory;
    cache.lock_ = std::make_unique<FolderLock>(directory);
    cache.index_ = CacheIndex::parse(readFile(directory / indexFileName).value_or(""));
    cache.removeLeftovers();
    return cache;
}

Cache::Lookup Cache::lookUp(const Hash& key) const {
    const auto found = index_.jobs.find(key);
    if (found == index_.jobs.end())
        return Lookup::Miss;
    const auto isIntact = [&](const Artifact& artifact) { return read(artifact).has_value(); };
    return directory_.empty() || std::ranges::all_of(found->second.artifacts, isIntact) ? Lookup::Hit : Lookup::Damaged;
}

bool Cache::holds(const std::set<Hash>& keys, unsigned threads) const {
    const std::vector<Hash> listed(keys.begin(), keys.end());
    std::atomic<bool> isWhole = true;
    parallelFor(listed.size(), threads, [&](std::size_t i) {
        if (isWhole && lookUp(listed[i]) != Lookup::Hit)
            isWhole = false;
    });
    return isWhole;
}

void Cache::store(const Hash& key, const CompileResult& result) {
    JobRecord record{.used = result.used};
    for (const CompiledObject& object : result.objects) {
        const Artifact& artifact =
            record.artifacts.emplace_back(Artifact{object.target, Hash::of(object.content), object.entryPoint});
        if (!directory_.empty())
            writeFileIfChanged(directory_ / artifact.path(), object.content);
        else if (keepsObjects_)
            objects_[artifact.hash] = object.content;
    }
    index_.jobs[key] = std::move(record);
}

std::optional<std::string> Cache::read(const Artifact& artifact) const {
    if (directory_.empty()) {
        const auto found = objects_.find(artifact.hash);
        return found == objects_.end() ? std::nullopt : std::optional(found->second);
    }
    return readObject(directory_, artifact);
}

std::size_t Cache::bytesInMemory() const {
    std::size_t bytes = 0;
    for (const auto& [hash, content] : objects_)
        bytes += content.size();
    return bytes;
}

void Cache::forget(std::span<const Hash> keys) {
    for (const Hash& key : keys) {
        index_.jobs.erase(key);
        if (index_.jobsInManifest.erase(key) > 0)
            index_.lastBuild.reset();
    }
    if (!keys.empty())
        saveIndex();
}

std::optional<Manifest> Cache::readManifest() const {
    const fs::path path = directory_ / manifestFileName;
    auto json = readFile(path);
    return json ? std::optional(parseManifest(std::move(*json), path.string())) : std::nullopt;
}

bool Cache::isUpToDate(const Hash& inputs, unsigned threads) const {
    return index_.lastBuild && index_.lastBuild->inputs == inputs &&
           Hash::of(readFile(directory_ / manifestFileName).value_or("")) == index_.lastBuild->manifest &&
           holds(index_.jobsInManifest, threads);
}

bool Cache::commit(const Manifest& manifest, Build build) {
    const std::string json = toJson(manifest);
    index_.lastBuild = build.inputs ? std::optional(CacheIndex::Build{*build.inputs, Hash::of(json)}) : std::nullopt;
    index_.jobsInManifest = std::move(build.jobs);
    index_.about = std::move(build.about);
    // The index first: should the manifest not follow, its hash will not match, and the next build writes it.
    saveIndex();
    return writeFileIfChanged(directory_ / manifestFileName, json);
}

void Cache::saveIndex() const {
    if (!directory_.empty())
        writeFileIfChanged(directory_ / indexFileName, index_.spell());
}

/// Of a build that was killed. The lock shows that nobody is still writing them.
void Cache::removeLeftovers() const {
    std::error_code ignored;
    for (const fs::path& folder : {directory_, directory_ / "objects"})
        for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored))
            if (isTemporaryFile(entry.path()))
                fs::remove(entry.path(), ignored);
}

} // namespace shaderbake
