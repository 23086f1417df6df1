// What can be said both with a flag and in shaderbake.json. One table defines both, so they cannot drift apart.
#pragma once

#include "bake/options.h"
#include "cache/cache.h"
#include "permute/select.h"
#include "report/messages.h"

#include <filesystem>
#include <set>

namespace shaderbake {

struct Settings {
    std::vector<std::filesystem::path> includes{};
    /// By the author's names. An empty value clears the parameter; none at all is `-D Name` alone.
    std::map<std::string, std::optional<std::string>> pins{};
    /// The name of a Preset whose values are pinned, under `pins`.
    std::string preset{};
    /// Patterns for Program::name().
    std::vector<std::string> programs{}, skipped{};
    /// As in LoadOptions.
    std::string engine{};
    std::vector<Platform> platforms{Platform::Desktop};

    /// If not given, each command has its own.
    std::optional<PermutationMode> permutations{};
    std::size_t budget = SelectionRequest{}.budget;
    std::vector<std::filesystem::path> usageLogs{};

    BakeOptions bake{};
    /// The user named the targets, and so asks whether programs bake even where their engine judges them.
    bool namesTargets = false;
    std::filesystem::path output = defaultCacheDirectory;

    MessageFormat messageFormat = MessageFormat::Human;
    bool warningsAreErrors = false;
    std::set<std::string> disabledCodes{};
    std::filesystem::path baseline{};
};

struct SettingSpec {
    /// A command takes the flags of some groups.
    enum class Group { Input, Permutations, Targets, Output, Messages, Baseline, Verdict, Usage };
    enum class Form { Switch, Value, List };

    /// In shaderbake.json. Empty if it can only be a flag.
    std::string_view key;
    /// Empty if it can only be in shaderbake.json.
    std::string_view flags;
    Group group;
    Form form;
    std::string_view valueName, help;
    /// Called once for each value; a switch gets "true" or "false". Throws UsageError if the value is no good.
    void (*apply)(Settings& settings, const std::string& value);
    /// In shaderbake.json it is relative to that file, and may not lead out of its folder.
    bool isPath = false;
};

std::span<const SettingSpec> settingSpecs();

} // namespace shaderbake
