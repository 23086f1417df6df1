#include "base/errors.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/remote_flags.h"
#include "cli/reporter.h"
#include "cli/shared_flags.h"
#include "platform/environment.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

class CheckCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"check", "Validate every permutation, or a cover of them, and write nothing",
                "  shaderbake check mod.zip\n"
                "  shaderbake check MyShaderPack --platform desktop,macos --driver\n"
                "  shaderbake check -I jme3-core.jar --compat jme -Werror --message-format github\n"
                "  shaderbake check --baseline known-faults.json --update-baseline"};
    }

    std::vector<Flag> flags() override {
        using enum SettingSpec::Group;
        std::vector<Flag> own{
            shared_.pathsFlag(),
            {"--all-branches", "", "Name every branch that cannot be reached, not just the first 20",
             &namesAllBranches_},
            {"--pack-budget", "N",
             fmt::format("Most permutations of all the programs of shader packs together ({})",
                         api::CheckRequest().packBudget),
             &packBudget_, "Permutations"},
            {"--driver", "", "Also ask this machine's OpenGL driver, which needs no GPU", &asksDriver_,
             "The engine's verdict"},
            {"--update-baseline", "", "Write today's faults to the --baseline file", &updatesBaseline_}};
        std::ranges::copy(remote_.flags(), std::back_inserter(own));
        return shared_.with(std::move(own), {Input, Verdict, Permutations, Usage, Targets, Messages, Baseline});
    }

    ExitStatus run(const Console& console) override {
        api::CheckRequest request{shared_.request()};
        if (!packBudget_.empty()) {
            const std::int64_t budget = parseInteger(packBudget_).value_or(0);
            if (budget < 1)
                throw UsageError(fmt::format("--pack-budget: expected a number from 1 up, not '{}'", packBudget_));
            request.packBudget = static_cast<std::size_t>(budget);
        }
        request.namesAllBranches = namesAllBranches_;
        request.updatesBaseline = updatesBaseline_;
        request.remote = remote_.request();
        request.asksDriver = asksDriver_;
        // `check` writes nothing, and Mesa would fill its cache in the user's home.
        if (asksDriver_)
            platform::setEnvironmentVariable("MESA_SHADER_CACHE_DISABLE", "true");
        Reporter reporter(console, Reporter::Documents::ToOutput);
        return reporter.report(api::Baker(console.makeExecutor()).check(request, reporter.observer()));
    }

private:
    SharedFlags shared_;
    RemoteFlags remote_;
    std::string packBudget_;
    bool namesAllBranches_ = false, updatesBaseline_ = false, asksDriver_ = false;
};

} // namespace

std::unique_ptr<Command> checkCommand() {
    return std::make_unique<CheckCommand>();
}

} // namespace shaderbake::cli
