#include "base/strings.h"
#include "cli/reference.h"

#include <fmt/format.h>

namespace shaderbake::cli {
namespace {

using Argument = Reference::Argument;

std::string withBackslashes(std::string_view text, std::string_view special) {
    std::string escaped;
    for (const char c : text) {
        if (special.find(c) != std::string_view::npos)
            escaped += '\\';
        escaped += c;
    }
    return escaped;
}

/// One arm of a case statement, which sets `flags`, and `words` or `files` for what may come next.
std::string bashArm(const Reference::Page& page, std::string_view pattern, const std::vector<std::string>& firstWords) {
    std::vector<std::string> flags;
    std::string values;
    for (const Argument& option : page.options) {
        flags.insert(flags.end(), option.names.begin(), option.names.end());
        if (!option.value.empty())
            values += fmt::format("        {}) {} ;;\n", join(option.names, "|"),
                                  option.isPath ? "files=1" : "words=" + shellWord(join(option.choices, " ")));
    }
    if (!firstWords.empty())
        values += fmt::format("        {}) words={} ;;\n", pattern, shellWord(join(firstWords, " ")));
    return fmt::format(
        "    {})\n        flags={}\n        case $previous in\n{}        *) files=1 ;;\n        esac ;;\n", pattern,
        shellWord(join(flags, " ")), values);
}

std::string zshArguments(const Reference::Page& page) {
    const auto action = [](const Argument& argument) {
        return fmt::format(":{}:{}", withBackslashes(argument.value, ":"),
                           argument.isPath            ? "_files"
                           : argument.choices.empty() ? " "
                                                      : "(" + join(argument.choices, " ") + ")");
    };
    std::string text = "_arguments";
    for (const Argument& option : page.options)
        for (const std::string& name : option.names)
            text += " \\\n            " + shellWord(fmt::format("{}{}[{}]{}", option.repeats ? "*" : "", name,
                                                                withBackslashes(option.help, "[]:\\"),
                                                                option.value.empty() ? "" : action(option)));
    for (const Argument& positional : page.positionals)
        text += " \\\n            " + shellWord((positional.repeats ? "*" : "") + action(positional));
    return text;
}

std::string fishWord(std::string_view text) {
    return "'" + withBackslashes(text, "'\\") + "'";
}

std::string fishLines(const Reference::Page& page, std::string_view condition) {
    const std::string start = "complete -c shaderbake -n " + fishWord(condition);
    std::string text;
    for (const Argument& option : page.options) {
        text += start;
        for (const std::string& name : option.names)
            text += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
        if (!option.value.empty())
            text += option.isPath ? " -r -F" : " -x -a " + fishWord(join(option.choices, " "));
        text += fmt::format(" -d {}\n", fishWord(option.help));
    }
    for (const Argument& positional : page.positionals)
        if (!positional.choices.empty())
            text += fmt::format("{} -a {}\n", start, fishWord(join(positional.choices, " ")));
    return text;
}

} // namespace

std::string bashCompletions(const Reference& reference) {
    std::string arms;
    std::vector<std::string> names;
    for (const Reference::Page& page : reference.commands)
        arms += bashArm(page, names.emplace_back(page.help.name),
                        page.positionals.empty() ? std::vector<std::string>{} : page.positionals[0].choices);
    return fmt::format(R"(_shaderbake() {{
    local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} command= flags= words= files=
    ((COMP_CWORD > 1)) && command=${{COMP_WORDS[1]}}
    case $command in
{}{}    esac
    if [[ $current == -* ]]; then
        COMPREPLY=($(compgen -W "$flags" -- "$current"))
    elif [[ $files ]]; then
        COMPREPLY=()
        compopt -o default 2>/dev/null
    else
        COMPREPLY=($(compgen -W "$words" -- "$current"))
    fi
}}
complete -F _shaderbake shaderbake
)",
                       arms, bashArm(reference.top, "*", names));
}

std::string zshCompletions(const Reference& reference) {
    std::string commands, arms;
    for (const Reference::Page& page : reference.commands) {
        commands += fmt::format("    {}\n", shellWord(fmt::format("{}:{}", page.help.name, page.help.summary)));
        arms += fmt::format("    {})\n        {} ;;\n", page.help.name, zshArguments(page));
    }
    return fmt::format(R"(#compdef shaderbake
local -a commands=(
{})
if [[ $words[2] == -* ]]; then
    {}
elif ((CURRENT == 2)); then
    _describe command commands
else
    shift words
    ((CURRENT--))
    case $words[1] in
{}    esac
fi
)",
                       commands, zshArguments(reference.top), arms);
}

std::string fishCompletions(const Reference& reference) {
    std::string text = fishLines(reference.top, "__fish_use_subcommand");
    for (const Reference::Page& page : reference.commands)
        text += fmt::format("complete -c shaderbake -n __fish_use_subcommand -f -a {} -d {}\n{}", page.help.name,
                            fishWord(page.help.summary),
                            fishLines(page, fmt::format("__fish_seen_subcommand_from {}", page.help.name)));
    return text;
}

} // namespace shaderbake::cli
