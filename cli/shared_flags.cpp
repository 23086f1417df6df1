#include "cli/shared_flags.h"

#include "base/errors.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::cli {

std::vector<Flag> SharedFlags::with(std::vector<Flag> own, std::initializer_list<Group> groups) {
    constexpr std::array headings{"Input", "Permutations", "Compiling", "Options", "Messages", "Messages"};
    for (const SettingSpec& spec : settingSpecs()) {
        if (spec.flags.empty() || std::ranges::count(groups, spec.group) == 0 ||
            std::ranges::count(own, spec.flags, &Flag::names) > 0)
            continue;
        Given& given = given_.emplace_back(Given{&spec});
        own.push_back({std::string(spec.flags), std::string(spec.valueName), std::string(spec.help), &given.values,
                       headings[static_cast<std::size_t>(spec.group)]});
        if (spec.form == SettingSpec::Form::Switch)
            own.back().value = &given.isOn;
    }
    return own;
}

void SharedFlags::applyTo(Settings& settings) const {
    for (const Given& given : given_) {
        try {
            if (given.isOn)
                given.spec->apply(settings, "true");
            if (given.spec->key == "targets" && !given.values.empty())
                given.spec->apply(settings, join(given.values, ","));
            else
                for (const std::string& value : given.values)
                    given.spec->apply(settings, value);
        } catch (const UsageError& error) {
            throw UsageError(fmt::format("{}: {}", split(given.spec->flags, ',')[0], error.what()));
        }
    }
}

std::string SharedFlags::spellForReproducing() const {
    std::string words;
    for (const std::string& path : paths)
        words.append(" ").append(shellWord(path));
    for (const Given& given : given_) {
        const std::string_view flag = split(given.spec->flags, ',')[0];
        if (flag == "-I" || (given.spec->group == Group::Targets && flag != "-j"))
            for (const std::string& value : given.values)
                words += fmt::format(" {} {}", flag, shellWord(value));
    }
    return words;
}

} // namespace shaderbake::cli
