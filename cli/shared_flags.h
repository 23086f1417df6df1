#pragma once

#include "cli/command.h"
#include "project/settings.h"

#include <shaderbake/request.h>

#include <deque>

namespace shaderbake::cli {

/// The paths, and the flags that stand for Settings.
class SharedFlags {
public:
    using Group = SettingSpec::Group;

    std::vector<std::string> paths;

    /// The command's `own` flags, then those of `groups`. An own flag replaces a shared one of the same names.
    std::vector<Flag> with(std::vector<Flag> own, std::initializer_list<Group> groups);
    Flag pathsFlag() { return {"PATH", "", "Files, folders or zips (the working directory)", &paths}; }

    /// The paths, and the flags that were given as options.
    api::Request request() const;

private:
    struct Given {
        const SettingSpec* spec;
        bool isOn = false;
        std::vector<std::string> values{};
    };
    std::deque<Given> given_;
};

} // namespace shaderbake::cli
