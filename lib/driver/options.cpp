#include "driver/options.h"

#include "base/errors.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::driver {
namespace {

std::vector<std::string> spellingsOf(const SettingSpec& spec) {
    std::vector<std::string> names;
    if (!spec.flags.empty())
        for (const std::string_view flag : split(spec.flags, ','))
            names.emplace_back(flag);
    if (!spec.key.empty())
        names.emplace_back(spec.key);
    return names;
}

std::vector<api::Option> optionsFor(const SettingSpec& spec, std::span<const api::Option> options) {
    const std::vector<std::string> names = spellingsOf(spec);
    std::vector<api::Option> own;
    std::ranges::copy_if(options, std::back_inserter(own),
                         [&](const api::Option& option) { return std::ranges::count(names, option.name) > 0; });
    return own;
}

void requireKnownNames(std::span<const api::Option> options) {
    std::vector<std::string> names;
    for (const SettingSpec& spec : settingSpecs())
        std::ranges::copy(spellingsOf(spec), std::back_inserter(names));
    for (const api::Option& option : options)
        if (std::ranges::count(names, option.name) == 0)
            throw UsageError(std::string(
                trim(fmt::format("there is no option '{}'. {}", option.name, didYouMean(option.name, names)))));
}

void applyOption(const SettingSpec& spec, const api::Option& option, Settings& settings) {
    const bool isSwitch = spec.form == SettingSpec::Form::Switch;
    const std::string value = isSwitch && option.value.empty() ? "true" : option.value;
    try {
        if (isSwitch && value != "true" && value != "false")
            throw UsageError(fmt::format("'{}' is not one of true, false", value));
        spec.apply(settings, value);
    } catch (const UsageError& error) {
        throw UsageError(fmt::format("{}: {}", option.name, error.what()));
    }
}

} // namespace

void applyOptions(std::span<const api::Option> options, Settings& settings) {
    requireKnownNames(options);
    // In the table's order, so that -U wins over -D wherever each stands.
    for (const SettingSpec& spec : settingSpecs()) {
        std::vector<api::Option> own = optionsFor(spec, options);
        // These add up when given several times, and together replace those of shaderbake.json.
        for (std::size_t i = 1; isOneOf(spec.key, "targets platforms") && i < own.size(); ++i)
            own[i].value = own[i - 1].value + "," + own[i].value;
        for (const api::Option& option : own)
            applyOption(spec, option, settings);
    }
}

std::string spellForReproducing(const api::Request& request) {
    std::string words;
    for (const std::string& path : request.paths)
        words.append(" ").append(shellWord(path));
    for (const SettingSpec& spec : settingSpecs()) {
        const bool shapesFaults = isOneOf(spec.key, "include compat platforms usage") ||
                                  (spec.group == SettingSpec::Group::Targets && spec.key != "jobs");
        if (shapesFaults && spec.form != SettingSpec::Form::Switch)
            for (const api::Option& option : optionsFor(spec, request.options))
                words += fmt::format(" {} {}", spellingsOf(spec)[0], shellWord(option.value));
    }
    return words;
}

std::optional<SharedCache> openRemote(const std::optional<api::RemoteCache>& remote) {
    if (!remote || remote->location.empty())
        return std::nullopt;
    if (!(remote->timeoutSeconds >= 0.001 && remote->timeoutSeconds <= 1e6))
        throw UsageError(fmt::format("--remote-timeout: '{}' is not a number of seconds", remote->timeoutSeconds));
    // They go into HTTP headers.
    for (const std::string& credential : {remote->user, remote->password, remote->token})
        if (printable(credential) != credential)
            throw UsageError("a credential of the remote cache holds a line break or another control character");
    return SharedCache({remote->location,
                        remote->isReadOnly,
                        {remote->timeoutSeconds, remote->user, remote->password, remote->token, remote->certificates}});
}

} // namespace shaderbake::driver
