#include "cli/commands.h"
#include "cli/remote_flags.h"
#include "cli/reporter.h"
#include "cli/shared_flags.h"
#include "cli/shipping_flags.h"

#include <algorithm>

namespace shaderbake::cli {
namespace {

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
            {"--keep-going", "", "Despite errors, write a manifest of what did bake (and still exit 1)", &keepsGoing_},
            {"--watch", "", "Stay running, and bake again after each edit", &watches_},
            {"--depfile", "FILE", "List the files that were read, for Make and Ninja", &depfile_.path, "Depfile"},
            {"--depfile-target", "NAME", "Its target (the archive, or else the manifest)", &depfile_.target, "Depfile"},
            {"--depfile-folders", "", "List the folders too, so that new files are noticed", &depfile_.listsFolders,
             "Depfile"},
            {"--shard", "I/N", "Bake only share I of N, counting from 1, for 'merge'", &shard_, "Sharing"}};
        std::ranges::copy(remote_.flags(), std::back_inserter(own));
        std::ranges::copy(shippingFlags(shipping_), std::back_inserter(own));
        return shared_.with(std::move(own), {Output, Input, Permutations, Usage, Targets, Messages});
    }

    ExitStatus run(const Console& console) override {
        api::BuildRequest request{shared_.request()};
        request.shipping = shipping_;
        request.shard = shard_;
        request.keepsGoing = keepsGoing_;
        request.remote = remote_.request();
        if (!depfile_.path.empty() || !depfile_.target.empty() || depfile_.listsFolders)
            request.depfile = depfile_;

        api::Baker baker(console.makeExecutor());
        Reporter reporter(console, Reporter::Documents::ToOutput);
        if (!watches_)
            return reporter.report(baker.build(request, reporter.observer(explains_)));
        bool isFirst = true;
        const auto onBuild = [&](const api::BuildResult& result) {
            reporter.report(result);
            if (std::exchange(isFirst, false))
                console.err("Watching for changes; press Ctrl-C to stop\n");
        };
        return reporter.report(baker.watch(request, onBuild, reporter.observer(explains_)));
    }

private:
    SharedFlags shared_;
    RemoteFlags remote_;
    api::Shipping shipping_;
    api::DepfileRequest depfile_;
    std::string shard_;
    bool explains_ = false, watches_ = false, keepsGoing_ = false;
};

} // namespace

std::unique_ptr<Command> buildCommand() {
    return std::make_unique<BuildCommand>();
}

} // namespace shaderbake::cli
