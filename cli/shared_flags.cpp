#include "cli/shared_flags.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::cli {

std::vector<Flag> SharedFlags::with(std::vector<Flag> own, std::initializer_list<Group> groups) {
    constexpr std::array headings{"Input",    "Permutations",         "Compiling",   "Options", "Messages",
                                  "Messages", "The engine's verdict", "Permutations"};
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

api::Request SharedFlags::request() const {
    api::Request request{.paths = paths};
    for (const Given& given : given_) {
        const std::string flag(split(given.spec->flags, ',')[0]);
        if (given.isOn)
            request.options.push_back({flag});
        for (const std::string& value : given.values)
            request.options.push_back({flag, value});
    }
    return request;
}

} // namespace shaderbake::cli
