// The manual page and the shell completions. They are made from the commands' own help and flags, so cannot drift.
#pragma once

#include "cli/command.h"

namespace shaderbake::cli {

inline constexpr std::string_view overview = "shaderbake turns materials into every shader a game will ask for,\n"
                                             "and proves a pack sound before a player loads it.\n";

struct Reference {
    struct Argument {
        /// As in {"-o", "--output"}. A positional argument has none.
        std::vector<std::string> names{};
        /// Empty for a switch.
        std::string value{};
        std::string help{};
        /// If its value is one of a few words.
        std::vector<std::string> choices{};
        bool isPath = false, repeats = false;
    };
    struct Page {
        CommandHelp help;
        std::vector<Argument> positionals{}, options{};
    };

    /// What may come in place of a command.
    Page top;
    std::vector<Page> commands;

    static Reference ofAllCommands(const std::vector<Flag>& topFlags);
};

std::string manualPage(const Reference& reference);
std::string bashCompletions(const Reference& reference);
std::string zshCompletions(const Reference& reference);
std::string fishCompletions(const Reference& reference);

} // namespace shaderbake::cli
