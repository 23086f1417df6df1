#include "bake/options.h"
#include "bake/version.h"
#include "base/errors.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/reference.h"
#include "cli/reporter.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>

namespace shaderbake::cli {
namespace {

constexpr std::string_view gettingStarted =
    "Start with 'shaderbake init', then 'shaderbake build'. Every command has --help.\n"
    "Exit status: 0 success, 1 errors in the input, 2 wrong usage, 3 a failing machine.";

/// CLI11's own help decorates each value with its C++ type and count.
class PlainFormatter final : public CLI::Formatter {
public:
    std::string make_option_opts(const CLI::Option* option) const override {
        return option->get_type_size() == 0 || option->get_positional() ? "" : " " + option->get_type_name();
    }
};

void addFlag(CLI::App& app, const Flag& flag) {
    CLI::Option* option = nullptr;
    if (bool* const* isOn = std::get_if<bool*>(&flag.value))
        option = app.add_flag(flag.names, **isOn, flag.help);
    else if (std::string* const* value = std::get_if<std::string*>(&flag.value))
        option = app.add_option(flag.names, **value, flag.help);
    else
        option = app.add_option(flag.names, *std::get<std::vector<std::string>*>(flag.value), flag.help);
    if (option->get_positional())
        return;
    option->type_name(flag.valueName)->group(flag.group)->allow_extra_args(false);
    option->multi_option_policy(flag.value.index() == 2 ? CLI::MultiOptionPolicy::TakeAll
                                                        : CLI::MultiOptionPolicy::TakeLast);
}

std::string versionText() {
    std::string text = fmt::format("shaderbake {}\n", version());
    for (const auto& [tool, number] : toolVersions())
        text += tool == "shaderbake" ? "" : fmt::format("{} {}\n", tool, number);
    return text;
}

std::string generate(std::string_view document, const std::vector<Flag>& ownFlags) {
    if (!isOneOf(document, "man bash zsh fish"))
        throw UsageError(fmt::format("--generate: '{}' is not one of man, bash, zsh, fish", document));
    const Reference reference = Reference::ofAllCommands(ownFlags);
    return document == "man"    ? manualPage(reference)
           : document == "bash" ? bashCompletions(reference)
           : document == "zsh"  ? zshCompletions(reference)
                                : fishCompletions(reference);
}

ExitStatus parseAndRun(std::span<const std::string> arguments, const Console& console) {
    CLI::App app{std::string(overview), "shaderbake"};
    app.formatter(std::make_shared<PlainFormatter>())->get_formatter()->column_width(32);
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.require_subcommand(0, 1)->footer(std::string(gettingStarted));
    bool wantsVersion = false;
    std::string document;
    const std::vector<Flag> ownFlags{
        {"--version", "", "Print our version and the compilers'", &wantsVersion},
        {"--generate", "man|bash|zsh|fish", "Print the manual page, or completions for a shell", &document}};
    for (const Flag& flag : ownFlags)
        addFlag(app, flag);

    const std::vector<std::unique_ptr<Command>> commands = allCommands();
    std::vector<std::string> names;
    for (const auto& command : commands) {
        const CommandHelp help = command->help();
        CLI::App* subcommand = app.add_subcommand(names.emplace_back(help.name), std::string(help.summary));
        subcommand->group("Commands")->footer(fmt::format("Examples:\n{}", help.examples));
        for (const Flag& flag : command->flags())
            addFlag(*subcommand, flag);
    }
    if (!arguments.empty() && !arguments[0].starts_with('-') && std::ranges::count(names, arguments[0]) == 0) {
        const std::string near = didYouMean(arguments[0], names);
        throw UsageError(fmt::format("there is no command '{}'; {}", arguments[0],
                                     near.empty() ? "the commands are " + join(names, ", ") : near));
    }
    try {
        app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
    } catch (const CLI::CallForHelp&) {
        console.out(app.help());
        return ExitStatus::Success;
    } catch (const CLI::ParseError& error) {
        throw UsageError(fmt::format("{}; see --help", error.what()));
    }
    for (std::size_t i = 0; i < commands.size(); ++i)
        if (app.got_subcommand(names[i]))
            return commands[i]->run(console);
    if (!wantsVersion && document.empty()) {
        console.err(app.help());
        return ExitStatus::WrongUsage;
    }
    console.out(wantsVersion ? versionText() : generate(document, ownFlags));
    return ExitStatus::Success;
}

} // namespace

ExitStatus run(std::span<const std::string> arguments, const Console& console) {
    const auto fail = [&](ExitStatus status, std::string_view kind, const std::exception& error) {
        announce(console, kind, error.what());
        return status;
    };
    try {
        return parseAndRun(arguments, console);
    } catch (const UsageError& error) {
        return fail(ExitStatus::WrongUsage, "error", error);
    } catch (const EnvironmentError& error) {
        return fail(ExitStatus::Failure, "error", error);
    } catch (const std::system_error& error) {
        return fail(ExitStatus::Failure, "error", error);
    } catch (const std::exception& error) {
        return fail(ExitStatus::Failure, "internal error", error);
    }
}

} // namespace shaderbake::cli
