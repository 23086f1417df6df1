#include "cache/upkeep.h"

#include "base/errors.h"
#include "base/parallel.h"
#include "cache/shard_file.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

/// Other programs write files called manifest.json and index too.
const fs::path& requireCacheDirectory(const fs::path& directory) {
    const auto holds = [&](std::string_view file, std::string_view mark) {
        std::error_code ignored;
        return fs::is_regular_file(directory / file, ignored) &&
               readFile(directory / file).value_or("").find(mark) != std::string::npos;
    };
    if (!holds(indexFileName, "shaderbake index ") && !holds(shardFileName, "shaderbake shard ") &&
        !holds(manifestFileName, R"("shaderbake":)"))
        throw UsageError(fmt::format("'{}' is not a cache directory: no build has written to it", directory.string()));
    return directory;
}

std::optional<Artifact> artifactNamed(const fs::path& file) {
    if (const auto hash = Hash::fromHex(file.stem().string()))
        for (const Target target : allTargets)
            if (file.extension() == extensionOf(target))
                return Artifact{target, *hash};
    return std::nullopt;
}

void count(FileTally& tally, std::uintmax_t size) {
    ++tally.files;
    tally.bytes += size;
}

} // namespace

CacheUpkeep::CacheUpkeep(const fs::path& directory)
    : directory_(directory), cache_(Cache::inDirectory(requireCacheDirectory(directory))) {
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(directory / "objects", ignored)) {
        const auto artifact = artifactNamed(entry.path());
        if (artifact && fs::is_regular_file(entry.symlink_status()))
            objects_.emplace(artifact->path(), StoredObject{*artifact, entry.file_size()});
        else
            ++otherFiles_;
    }
    for (const auto& [key, record] : cache_.index().jobs)
        for (const Artifact& artifact : record.artifacts)
            indexed_.insert(artifact.path());
}

CacheUpkeep::Uses CacheUpkeep::findUses() const {
    Uses uses;
    const auto note = [&](const Manifest& manifest) {
        uses.stats.programs = manifest.programs.size();
        uses.stats.permutations = 0;
        for (const BakedProgram& program : manifest.programs) {
            uses.stats.permutations += program.permutations.size();
            for (const BakedStage& stage : program.stages)
                for (const Artifact& artifact : stage.artifacts)
                    uses.paths.insert(artifact.path());
        }
    };
    if (const auto shard = ShardFile::read(directory_)) {
        note(shard->manifest);
        uses.stats.shard = shard->shard.spell();
        uses.jobs = shard->index.jobsInManifest;
    }
    if (const auto manifest = cache_.readManifest()) {
        note(*manifest);
        uses.stats.hasManifest = true;
        uses.jobs.insert(cache_.index().jobsInManifest.begin(), cache_.index().jobsInManifest.end());
    }
    uses.stats.stages = uses.jobs.size();
    return uses;
}

bool CacheUpkeep::isOurs(const Artifact& artifact) const {
    return indexed_.contains(artifact.path()) || cache_.read(artifact);
}

CacheStats CacheUpkeep::stats() const {
    Uses uses = findUses();
    uses.stats.foreignFiles = otherFiles_;
    for (const auto& [path, object] : objects_) {
        if (uses.paths.contains(path))
            count(uses.stats.used[object.artifact.target], object.size);
        else if (isOurs(object.artifact))
            count(uses.stats.unused, object.size);
        else
            ++uses.stats.foreignFiles;
    }
    return uses.stats;
}

std::vector<std::string> CacheUpkeep::verify(unsigned threads) const {
    std::vector<std::string> faults;
    const auto report = [&](std::string_view file, std::string_view fault) {
        faults.push_back(fmt::format("'{}' {}", (directory_ / file).string(), fault));
    };
    const CacheIndex& index = cache_.index();
    if (const auto text = readFile(directory_ / indexFileName); text && *text != index.spell())
        report(indexFileName, "is damaged, or of another version");
    std::set<std::string> used;
    try {
        used = findUses().paths;
        const auto manifest = readFile(directory_ / manifestFileName);
        if (!manifest && !index.jobsInManifest.empty())
            report(manifestFileName, "is missing");
        else if (manifest && index.lastBuild && Hash::of(*manifest) != index.lastBuild->manifest)
            report(manifestFileName, "is not as the last build wrote it");
    } catch (const EnvironmentError& error) {
        faults.emplace_back(error.what());
    }

    std::vector<std::string> paths;
    std::ranges::set_union(used, indexed_, std::back_inserter(paths));
    std::vector<std::string_view> found(paths.size());
    parallelFor(paths.size(), threads, [&](std::size_t i) {
        const auto content = readFile(directory_ / paths[i]);
        if (content && Hash::of(*content) != artifactNamed(paths[i])->hash)
            found[i] = "is damaged: it does not have the hash in its name";
        else if (!content && used.contains(paths[i]))
            found[i] = "is missing";
    });
    for (std::size_t i = 0; i < paths.size(); ++i)
        if (!found[i].empty())
            report(paths[i], found[i]);
    return faults;
}

FileTally CacheUpkeep::prune(PrunePolicy policy) {
    const Uses uses = findUses();
    if (platform::isLink(directory_ / "objects"))
        throw UsageError(fmt::format("'{}' is a link, so other manifests may name its files; nothing was pruned",
                                     (directory_ / "objects").string()));
    const bool keepsRecent = policy.olderThan.count() > 0;
    const auto now = fs::file_time_type::clock::now();
    FileTally removed;
    std::set<std::string> gone;
    for (const auto& [path, object] : objects_) {
        if (uses.paths.contains(path) || !isOurs(object.artifact) ||
            (keepsRecent && now - fs::last_write_time(directory_ / path) < policy.olderThan))
            continue;
        count(removed, object.size);
        gone.insert(path);
    }
    if (policy.isDryRun)
        return removed;

    for (const std::string& path : gone)
        fs::remove(directory_ / path);
    const auto isGone = [&](const Artifact& artifact) { return gone.contains(artifact.path()); };
    std::vector<Hash> stale;
    for (const auto& [key, record] : cache_.index().jobs)
        if (!uses.jobs.contains(key) && (!keepsRecent || std::ranges::any_of(record.artifacts, isGone)))
            stale.push_back(key);
    cache_.forget(stale);
    return removed;
}

} // namespace shaderbake
