#include "base/errors.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/remote_flags.h"
#include "cli/shipping_flags.h"
#include "cli/watch.h"
#include "delivery/depfile.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

std::string countStages(const BakeResult& result, bool hasRemote) {
    const std::size_t stages = result.build.jobs.size();
    return fmt::format("{}, {} compiled, {} cached{}", countOf(stages, "distinct stage"), result.compiled,
                       stages - result.compiled,
                       hasRemote ? fmt::format(" ({} from the shared cache)", result.fetched) : "");
}

void commitShard(Shard shard, const Hash& inputs, BakeResult result, const Cache& cache, const fs::path& directory) {
    ShardFile file{shard, inputs, result.build.inputs.has_value(), {}, std::move(result.manifest)};
    for (const Hash& key : result.build.jobs)
        file.index.jobs.emplace(key, cache.record(key));
    file.index.jobsInManifest = std::move(result.build.jobs);
    file.index.about = std::move(result.build.about);
    cache.saveIndex();
    file.write(directory);
}

class BuildCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"build", "Bake every permutation into a cache directory",
                "  shaderbake build\n"
                "  shaderbake build assets -t spirv,msl,hlsl -o build/shaders --archive build/shaders.sba\n"
                "  shaderbake build -I jme3-core.jar --permutations used -D SRGB\n"
                "  shaderbake build --watch\n"
                "  shaderbake build --shard 1/4 -o shard-1 --remote /mnt/shader-cache"};
    }

    std::vector<Flag> flags() override {
        using enum SettingSpec::Group;
        std::vector<Flag> own{
            shared_.pathsFlag(),
            {"--explain", "", "Say why each stage had to be compiled", &explains_},
            {"--watch", "", "Stay running, and bake again after each edit", &watches_},
            {"--depfile", "FILE", "List the files that were read, for Make and Ninja", &depfile_, "Depfile"},
            {"--depfile-target", "NAME", "Its target (the archive, or else the manifest)", &depfileTarget_, "Depfile"},
            {"--depfile-folders", "", "List the folders too, so that new files are noticed", &listsFolders_, "Depfile"},
            {"--shard", "I/N", "Bake only share I of N, counting from 1, for 'merge'", &shardText_, "Sharing"}};
        std::ranges::copy(remote_.flags(), std::back_inserter(own));
        std::ranges::copy(shipping_.flags(), std::back_inserter(own));
        return shared_.with(std::move(own), {Output, Input, Permutations, Targets, Messages});
    }

    ExitStatus run(const Console& console) override {
        checkFlags();
        if (watches_)
            watch(shared_, console, ownOutputs(),
                  [&](Session& session, std::span<const Selection> selections, BakeMemory& memory) {
                      build(session, selections, console, &memory);
                  });
        Session session(shared_, console);
        return build(session, session.select(PermutationMode::ForBuild), console, nullptr);
    }

private:
    void checkFlags() {
        shipping_.check();
        if (!shardText_.empty())
            shard_ = Shard::parse(shardText_);
        if (shard_ && shipping_.wantsAny())
            throw UsageError("a shard is only part of a build: give --archive and --header to 'shaderbake merge'");
        if (shard_ && watches_)
            throw UsageError("--watch and --shard do not go together");
        if (depfile_.empty() && (listsFolders_ || !depfileTarget_.empty()))
            throw UsageError("--depfile-target and --depfile-folders need --depfile FILE");
    }

    /// But for the cache directory, which shaderbake.json may name.
    std::set<fs::path> ownOutputs() const {
        const auto remote = remote_.open();
        return {shipping_.archive, shipping_.header, depfile_, remote ? remote->folder() : fs::path()};
    }

    void requireSeparateOutputs(Session& session) const {
        std::set<fs::path> taken = session.workspace.filesRead();
        taken.insert(session.settings.output / manifestFileName);
        shipping_.requireApartFrom(taken, depfile_);
    }

    ExitStatus build(Session& session, std::span<const Selection> selections, const Console& console,
                     BakeMemory* memory) const {
        const Settings& settings = session.settings;
        const std::string where = settings.output.generic_string();
        std::optional<SharedCache> remote = remote_.open();
        requireSeparateOutputs(session);
        Cache cache = selections.empty() ? Cache::forgetful() : Cache::inDirectory(settings.output);

        const Hash inputs = hashInputs(selections, settings.bake);
        const bool isUpToDate = !shard_ && cache.isUpToDate(inputs, settings.bake.jobs);
        BakeResult result =
            isUpToDate ? BakeResult{.build = {.inputs = inputs, .jobs = cache.index().jobsInManifest, .about = {}}}
                       : bake(selections, settings.bake, cache, session.diagnostics, session.observer(explains_),
                              {remote ? &*remote : nullptr, shard_, memory});
        const bool passed = session.report(session.findings(), true);
        // Not a diagnostic: -Werror must not let a server fail a build.
        if (remote && !remote->warning().empty())
            announce(console, "warning", remote->warning());
        if (!passed) {
            cache.saveIndex();
            if (shard_)
                ShardFile::remove(settings.output);
            session.summarize(
                fmt::format("Failed, so the {} in {} was not written", shard_ ? "shard" : "manifest", where));
            return ExitStatus::InputErrors;
        }

        const std::string summary =
            fmt::format("Baked {}{} into {}: {}", shard_ ? "shard " + shard_->spell() + " of " : "",
                        countSelected(selections), where, countStages(result, remote.has_value()));
        // First, so that no output is ever newer than the list of what it was made from.
        if (!depfile_.empty())
            writeDepfile(session, console);
        if (shard_)
            commitShard(*shard_, inputs, std::move(result), cache, settings.output);
        else if (!isUpToDate)
            cache.commit(result.manifest, std::move(result.build));
        if (!selections.empty())
            shipping_.write(cache);
        session.summarize(summary);
        return ExitStatus::Success;
    }

    void writeDepfile(Session& session, const Console& console) const {
        BuildInputs inputs = inputsOf(session, shared_);
        inputs.outputs = ownOutputs();
        inputs.outputs.insert(session.settings.output);
        fs::path target = depfileTarget_.empty() ? shipping_.archive : depfileTarget_;
        if (target.empty())
            target = (session.settings.output / (shard_ ? shardFileName : manifestFileName)).lexically_normal();
        const Depfile depfile = makeDepfile(target, inputs, listsFolders_);
        writeFileIfChanged(depfile_, depfile.text);
        if (!depfile.unspellable.empty())
            announce(console, "warning",
                     fmt::format("a depfile cannot spell '{}', so the build tool will run shaderbake every time",
                                 depfile.unspellable[0]));
    }

    SharedFlags shared_;
    RemoteFlags remote_;
    ShippingFlags shipping_;
    std::string depfile_, depfileTarget_, shardText_;
    std::optional<Shard> shard_;
    bool explains_ = false, watches_ = false, listsFolders_ = false;
};

} // namespace

std::unique_ptr<Command> buildCommand() {
    return std::make_unique<BuildCommand>();
}

} // namespace shaderbake::cli
