#include "cli/reference.h"

#include "base/strings.h"
#include "cli/commands.h"

#include <algorithm>

namespace shaderbake::cli {
namespace {

/// The words of a value name such as "keep|gl", or else those that the help lists, as in "all, used or cover".
std::vector<std::string> choicesOf(const Flag& flag) {
    std::vector<std::string> choices;
    if (!flag.valueName.empty() && flag.valueName == toLower(flag.valueName))
        for (const std::string_view word : split(flag.valueName, '|'))
            choices.emplace_back(word);
    if (!choices.empty() || flag.valueName.empty())
        return choices;

    std::string listed;
    int depth = 0;
    for (const char c : std::string_view(flag.help).substr(flag.help.starts_with("Any of ") ? 7 : 0)) {
        if ((depth += c == '(' ? 1 : 0) == 0)
            listed += c;
        depth -= c == ')' ? 1 : 0;
    }
    if (const std::size_t last = listed.find(" or "); last != std::string::npos)
        listed.replace(last, 4, ",");
    for (const std::string_view part : split(listed, ',')) {
        const std::string_view word = trim(part);
        if (!std::ranges::all_of(word, [](char c) { return isWordCharacter(c) || c == '-'; }) || word != toLower(word))
            return {};
        if (!word.empty())
            choices.emplace_back(word);
    }
    return choices.size() > 1 ? choices : std::vector<std::string>{};
}

Reference::Page pageOf(const CommandHelp& help, const std::vector<Flag>& flags) {
    Reference::Page page{help};
    for (const Flag& flag : flags) {
        const bool isPositional = !flag.names.starts_with('-');
        Reference::Argument& argument = (isPositional ? page.positionals : page.options).emplace_back();
        if (!isPositional)
            for (const std::string_view name : split(flag.names, ','))
                argument.names.emplace_back(name);
        argument.value = isPositional && flag.valueName.empty() ? flag.names : flag.valueName;
        argument.help = flag.help;
        argument.choices = choicesOf(flag);
        argument.isPath = std::ranges::any_of(
            split(argument.value, '|'), [](std::string_view word) { return isOneOf(word, "PATH FILE DIR FOLDER"); });
        argument.repeats = std::holds_alternative<std::vector<std::string>*>(flag.value);
    }
    page.options.push_back({.names = {"-h", "--help"}, .help = "Print the help"});
    return page;
}

} // namespace

Reference Reference::ofAllCommands(const std::vector<Flag>& topFlags) {
    Reference reference{pageOf({}, topFlags), {}};
    for (const auto& command : allCommands())
        reference.commands.push_back(pageOf(command->help(), command->flags()));
    return reference;
}

} // namespace shaderbake::cli
