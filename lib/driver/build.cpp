#include "driver/build.h"

#include "archive/archive.h"
#include "base/errors.h"
#include "base/strings.h"
#include "dependencies/depfile.h"
#include "driver/options.h"
#include "driver/partial.h"
#include "driver/results.h"
#include "driver/shipping.h"

#include <fmt/format.h>

namespace shaderbake::driver {
namespace {

std::optional<Shard> shardOf(const api::BuildRequest& request) {
    return request.shard.empty() ? std::nullopt : std::optional(Shard::parse(request.shard));
}

std::string depfilePathOf(const api::BuildRequest& request) {
    return request.depfile ? request.depfile->path : "";
}

/// A path that is missing counts as both a file and a folder, since it may come back as either.
void addPath(BuildInputs& inputs, const fs::path& path) {
    std::error_code ignored;
    if (!fs::is_directory(path, ignored))
        inputs.files.insert(path.lexically_normal());
    if (!fs::is_regular_file(path, ignored))
        inputs.folders.insert(path);
}

void commitShard(Shard shard, const Hash& inputs, BakeResult baked, const Cache& cache, const fs::path& directory) {
    ShardFile file{shard, inputs, baked.build.inputs.has_value(), {}, std::move(baked.manifest)};
    for (const Hash& key : baked.build.jobs)
        file.index.jobs.emplace(key, cache.record(key));
    file.index.jobsInManifest = std::move(baked.build.jobs);
    file.index.about = std::move(baked.build.about);
    cache.saveIndex();
    file.write(directory);
}

std::string partialSummary(const Manifest& manifest, const std::string& where) {
    return fmt::format("Failed, so {} has only what did bake: {}, {}", where,
                       countOf(manifest.programs.size(), "program"),
                       countOf(countPermutationsIn(manifest), "permutation"));
}

} // namespace

void validate(const api::BuildRequest& request) {
    validate(request.shipping);
    const bool isShard = shardOf(request).has_value();
    if (isShard && shipsAnything(request.shipping))
        throw UsageError("a shard is only part of a build: give --archive and --header to 'shaderbake merge'");
    if (isShard && request.keepsGoing)
        throw UsageError("--keep-going and --shard do not go together: 'shaderbake merge' needs whole shards");
    if (request.depfile && request.depfile->path.empty())
        throw UsageError("--depfile-target and --depfile-folders need --depfile FILE");
    if (request.inMemory && (isShard || request.depfile || shipsAnything(request.shipping)))
        throw UsageError("a build in memory writes nothing, so it takes no shard, depfile, archive or header");
}

Build::Build(const api::BuildRequest& request, const Context& context)
    : request_(request), shard_(shardOf(request)),
      session_(request, context, {.mode = PermutationMode::ForBuild, .readsUsage = true}),
      selections_(session_.select(PermutationMode::ForBuild)), remote_(openRemote(request.remote)) {
    session_.settings.bake.settle();
    if (request.keepsGoing && session_.diagnostics.hasErrors())
        dropHazardousSettings(selections_);
}

BuildInputs Build::inputs() {
    BuildInputs inputs{session_.workspace.filesRead()};
    for (const std::string& path : session_.paths())
        addPath(inputs, path);
    for (const Workspace::Member& member : session_.workspace.members()) {
        for (const AssetRoot* root : member.pack.assets.roots()) {
            // A jar counts even if nothing was read from it: its next version may hide a built-in file.
            if (const fs::path place = root->onDisk("."); !place.empty())
                addPath(inputs, place);
        }
    }
    inputs.outputs = {session_.settings.output, request_.shipping.archive, request_.shipping.header,
                      depfilePathOf(request_), remote_ ? remote_->folder() : fs::path()};
    return inputs;
}

void Build::toDisk(BakeMemory* memory, api::BuildResult& result) {
    const Settings& settings = session_.settings;
    result.directory = settings.output.generic_string();
    std::set<fs::path> taken = session_.workspace.filesRead();
    taken.insert(settings.output / manifestFileName);
    requireApart({request_.shipping.archive, request_.shipping.header, depfilePathOf(request_)}, taken);

    Cache cache = selections_.empty() ? Cache::forgetful() : Cache::inDirectory(settings.output);
    SharedCache* const remote = remote_ ? &*remote_ : nullptr;
    const Hash inputs = hashInputs(selections_, settings.bake);
    // What a failed build salvages is written anew, so that the index does not call it clean.
    const bool salvages = request_.keepsGoing && !session_.verdict().succeeded();
    const bool isUpToDate = !shard_ && !salvages && cache.isUpToDate(inputs, settings.bake.jobs);
    BakeResult baked = isUpToDate
                           ? BakeResult{.build = {.inputs = inputs, .jobs = cache.index().jobsInManifest, .about = {}}}
                           : bake(selections_, settings.bake, cache, session_.diagnostics, session_.bakeObserver(),
                                  {remote, shard_, memory});
    recordBake(selections_, baked, remote, result);
    const bool passed = session_.conclude(result);
    if (!passed && !salvage(baked)) {
        cache.saveIndex();
        if (shard_)
            ShardFile::remove(settings.output);
        result.summary = failureSummary(
            fmt::format("the {} in {} was not written", shard_ ? "shard" : "manifest", result.directory));
        return;
    }

    // First, so that no output is ever newer than the list of what it was made from.
    if (request_.depfile)
        writeDepfile(result);
    const std::string written = passed ? summary(result.statistics, result.directory)
                                       : partialSummary(baked.manifest, "the manifest in " + result.directory);
    if (shard_)
        commitShard(*shard_, inputs, std::move(baked), cache, settings.output);
    else if (!isUpToDate)
        cache.commit(baked.manifest, std::move(baked.build));
    if (!selections_.empty())
        ship(request_.shipping, cache);
    result.summary = written;
}

void Build::toMemory(ResidentCache& resident, api::BuildResult& result) {
    Cache& cache = resident.objects();
    SharedCache* const remote = remote_ ? &*remote_ : nullptr;
    BakeResult baked = bake(selections_, session_.settings.bake, cache, session_.diagnostics, session_.bakeObserver(),
                            {.remote = remote, .memory = &resident.programs});
    recordBake(selections_, baked, remote, result);
    const bool passed = session_.conclude(result);
    if (!passed && !salvage(baked)) {
        result.summary = failureSummary("there is no manifest");
        return;
    }
    result.manifest = toJson(baked.manifest);
    // From the manifest's text, as a build on disk makes it, so that both give the same bytes.
    result.archive = toArchive(parseManifest(result.manifest, std::string(manifestFileName)), cache);
    for (const BakedProgram& program : baked.manifest.programs)
        for (const BakedStage& stage : program.stages)
            for (const Artifact& artifact : stage.artifacts)
                result.objects.try_emplace(artifact.path(), cache.read(artifact).value());
    result.summary = passed ? summary(result.statistics, "memory") : partialSummary(baked.manifest, "the manifest");
}

bool Build::salvage(BakeResult& baked) const {
    if (!request_.keepsGoing)
        return false;
    keepWhatBaked(baked);
    return !baked.manifest.programs.empty();
}

std::string Build::failureSummary(const std::string& outcome) const {
    if (request_.keepsGoing)
        return "Failed, and nothing baked, so " + outcome;
    return fmt::format("Failed, so {}{}", outcome, shard_ ? "" : " (--keep-going writes one of what did bake)");
}

std::string Build::summary(const api::Statistics& statistics, const std::string& where) const {
    return fmt::format("Baked {}{}, {} compiled, {} cached{}", shard_ ? "shard " + shard_->spell() + " of " : "",
                       spellCounts(statistics, " into " + where + ": "), statistics.compiled,
                       statistics.stages - statistics.compiled,
                       remote_ ? fmt::format(" ({} from the shared cache)", statistics.fetched) : "");
}

void Build::writeDepfile(api::Result& result) {
    const api::DepfileRequest& wanted = request_.depfile.value();
    fs::path target = wanted.target.empty() ? request_.shipping.archive : wanted.target;
    if (target.empty())
        target = (session_.settings.output / (shard_ ? shardFileName : manifestFileName)).lexically_normal();
    const Depfile depfile = makeDepfile(target, inputs(), wanted.listsFolders, !result.succeeded());
    writeFileIfChanged(wanted.path, depfile.text);
    if (!depfile.unspellable.empty())
        result.notices.push_back(fmt::format(
            "a depfile cannot spell '{}', so the build tool will run shaderbake every time", depfile.unspellable[0]));
}

} // namespace shaderbake::driver
