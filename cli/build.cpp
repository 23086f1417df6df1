#include "base/strings.h"
#include "cli/commands.h"
#include "cli/session.h"

#include <fmt/core.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

class BuildCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"build", "Bake every permutation into a cache directory",
                "  shaderbake build\n"
                "  shaderbake build assets -t spirv,msl,hlsl -o build/shaders\n"
                "  shaderbake build -I jme3-core.jar --permutations used -D SRGB"};
    }

    std::vector<Flag> flags() override {
        using enum SettingSpec::Group;
        return shared_.with(
            {shared_.pathsFlag(), {"--explain", "", "Say why each stage had to be compiled", &explains_}},
            {Output, Input, Permutations, Targets, Messages});
    }

    ExitStatus run(const Console& console) override {
        Session session(shared_, console);
        const Settings& settings = session.settings;
        const std::vector<Selection> selections = session.select(PermutationMode::ForBuild);
        const std::string what = countSelected(selections), where = settings.output.generic_string();
        Cache cache = selections.empty() ? Cache::forgetful() : Cache::inDirectory(settings.output);

        std::optional<BakeResult> result;
        if (!cache.isUpToDate(hashInputs(selections, settings.bake), settings.bake.jobs))
            result = bake(selections, settings.bake, cache, session.diagnostics, session.observer(explains_));
        const std::size_t stages = result ? result->build.jobs.size() : cache.index().jobsInManifest.size();
        const std::size_t compiled = result ? result->compiled : 0;

        if (!session.report(session.findings(), true)) {
            cache.saveIndex();
            session.summarize(fmt::format("Failed, so the manifest in {} was not written", where));
            return ExitStatus::InputErrors;
        }
        if (result)
            cache.commit(result->manifest, std::move(result->build));
        session.summarize(fmt::format("Baked {} into {}: {}, {} compiled, {} cached", what, where,
                                      countOf(stages, "distinct stage"), compiled, stages - compiled));
        return ExitStatus::Success;
    }

private:
    SharedFlags shared_;
    bool explains_ = false;
};

} // namespace

std::unique_ptr<Command> buildCommand() {
    return std::make_unique<BuildCommand>();
}

} // namespace shaderbake::cli
