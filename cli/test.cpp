#include "bake/version.h"
#include "base/files.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/shared_flags.h"
#include "driver/options.h"
#include "golden/tester.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

class TestCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"test", "Compare source, objects, diagnostics and pictures with golden files",
                "  shaderbake test --update\n"
                "  shaderbake test assets --junit report.xml\n"
                "  shaderbake test --filter Water --full"};
    }

    std::vector<Flag> flags() override {
        using enum SettingSpec::Group;
        flags_ = shared_.with(
            {shared_.pathsFlag(),
             {"--update", "", "Write the golden files, and remove stale ones", &options_.updates},
             {"--accept-errors", "", "Let --update record errors in a pack that had none", &options_.acceptsErrors},
             {"--golden", "DIR", "Where the golden files are (golden, in each pack)", &goldens_},
             {"--filter", "PATTERN", "Only programs with this in their names, or the pack of this name",
              &options_.filters},
             {"--no-images", "", "Neither compare nor change the pictures", &options_.skipsImages},
             {"--validate", "", "Draw under Vulkan's validation layer, and fail if it objects",
              &options_.device.validate},
             {"--full", "", "Show every diff, whole", &isFull_},
             {"--junit", "FILE", "Also write the results as JUnit XML", &junit_}},
            {Input, Permutations, Targets, Messages});
        return flags_;
    }

    ExitStatus run(const Console& console) override {
        const api::Request request = shared_.request();
        const auto executor = console.makeExecutor();
        Settings settings;
        driver::applyOptions(request.options, settings);
        options_.overrides = [&](Settings& own) {
            driver::applyOptions(request.options, own);
            own.bake.executor = executor.get();
        };
        Diagnostics unfound;
        const std::vector<golden::Suite> suites =
            golden::findSuites(shared_.paths.empty() ? std::vector<std::string>{"."} : shared_.paths, goldens_,
                               options_.overrides, unfound);

        std::vector<Diagnostic> errors = unfound.sorted();
        const auto showErrors = [&] {
            if (!errors.empty())
                console.err(formatMessages(std::exchange(errors, {}),
                                           {settings.messageFormat, console.errTerminal.colors, version()}));
        };
        golden::Tester tester(options_);
        std::vector<golden::Outcome> outcomes;
        for (const golden::Suite& suite : suites) {
            auto outcome = tester.run(suite);
            if (!outcome)
                continue;
            std::ranges::copy(outcome->errors, std::back_inserter(errors));
            if (!isDocument(settings.messageFormat))
                showErrors();
            console.out(describe(*outcome, {console.outTerminal.colors, isFull_}));
            outcomes.push_back(std::move(*outcome));
        }
        showErrors();
        if (outcomes.empty() && !unfound.hasErrors())
            throw UsageError(
                fmt::format("--filter: no program or pack matches '{}'; 'shaderbake list' gives their names",
                            join(options_.filters, "' or '")));

        const std::string accept = acceptingCommand(std::ranges::any_of(outcomes, &golden::Outcome::hasNewErrors));
        if (!junit_.empty())
            writeFileIfChanged(junit_, toJunit(outcomes, accept));
        if (std::ranges::any_of(outcomes, [](const auto& o) { return !o.passed() && o.refusal.empty(); }))
            console.out(fmt::format("\nIf that is what you meant, accept it with:\n  {}\n", printable(accept)));
        return !unfound.hasErrors() && std::ranges::all_of(outcomes, &golden::Outcome::passed)
                   ? ExitStatus::Success
                   : ExitStatus::InputErrors;
    }

private:
    /// This command again, with all that decides what the goldens hold.
    std::string acceptingCommand(bool withErrors) const {
        std::string command = "shaderbake test";
        for (const Flag& flag : flags_) {
            const std::string name(split(flag.names, ',')[0]);
            if (isOneOf(name, "--update --accept-errors --full --junit --message-format -j"))
                continue;
            const std::string before = name.starts_with('-') ? " " + name + " " : " ";
            if (bool* const* isOn = std::get_if<bool*>(&flag.value))
                command += **isOn ? " " + name : "";
            else if (std::string* const* value = std::get_if<std::string*>(&flag.value))
                command += (*value)->empty() ? "" : before + shellWord(**value);
            else
                for (const std::string& each : *std::get<std::vector<std::string>*>(flag.value))
                    command += before + shellWord(each);
        }
        return command + (withErrors ? " --update --accept-errors" : " --update");
    }

    SharedFlags shared_;
    std::vector<Flag> flags_;
    golden::TestOptions options_;
    std::string goldens_, junit_;
    bool isFull_ = false;
};

} // namespace

std::unique_ptr<Command> testCommand() {
    return std::make_unique<TestCommand>();
}

} // namespace shaderbake::cli
