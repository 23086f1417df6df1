#include "cache/cache.h"

#include "base/parallel.h"

#include <algorithm>
#include <atomic>

namespace shaderbake {

Cache Cache::inDirectory(const fs::path& directory) {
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
    auto content = readFile(directory_ / artifact.path());
    return content && Hash::of(*content) == artifact.hash ? std::move(content) : std::nullopt;
}

bool Cache::isUpToDate(const Hash& inputs, unsigned threads) const {
    if (!index_.lastBuild || index_.lastBuild->inputs != inputs ||
        Hash::of(readFile(directory_ / manifestFileName).value_or("")) != index_.lastBuild->manifest)
        return false;
    const std::vector<Hash> keys(index_.jobsInManifest.begin(), index_.jobsInManifest.end());
    std::atomic<bool> isWhole = true;
    parallelFor(keys.size(), threads, [&](std::size_t i) {
        if (lookUp(keys[i]) != Lookup::Hit)
            isWhole = false;
    });
    return isWhole;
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
