#include "harness/requests.h"

#include "base/strings.h"
#include "project/settings.h"

#include <algorithm>

namespace shaderbake::testing {
namespace {

bool isSwitch(std::string_view name) {
    return isOneOf(name, "--all-branches --driver --keep-going --update-baseline") ||
           std::ranges::any_of(settingSpecs(), [&](const SettingSpec& spec) {
               return spec.flags.substr(spec.flags.find(',') + 1) == name && spec.form == SettingSpec::Form::Switch;
           });
}

api::Request requestOf(const Words& words) {
    api::Request request;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string& word = words[i];
        const bool isLong = word.starts_with("--");
        if (!word.starts_with('-'))
            request.paths.push_back(word);
        else if (isSwitch(word))
            request.options.push_back({word});
        else if (const std::size_t equals = word.find('='); isLong && equals != std::string::npos)
            request.options.push_back({word.substr(0, equals), word.substr(equals + 1)});
        else if (!isLong && word.size() > 2)
            request.options.push_back({word.substr(0, 2), word.substr(2)});
        else
            request.options.push_back({word, words.at(++i)});
    }
    return request;
}

/// Removes an option that is a field of the request, and returns its last value.
std::optional<std::string> takeOption(api::Request& request, std::string_view name) {
    std::optional<std::string> value;
    for (const api::Option& option : request.options)
        if (option.name == name)
            value = option.value;
    std::erase_if(request.options, [&](const api::Option& option) { return option.name == name; });
    return value;
}

} // namespace

api::BuildRequest buildRequestOf(const Words& words) {
    api::BuildRequest request{requestOf(words)};
    request.shipping.archive = takeOption(request, "--archive").value_or("");
    request.shipping.header = takeOption(request, "--header").value_or("");
    request.keepsGoing = takeOption(request, "--keep-going").has_value();
    if (const auto path = takeOption(request, "--depfile"))
        request.depfile = api::DepfileRequest{*path};
    return request;
}

api::CheckRequest checkRequestOf(const Words& words) {
    api::CheckRequest request{requestOf(words)};
    if (const auto budget = takeOption(request, "--pack-budget"))
        request.packBudget = std::stoul(*budget);
    request.namesAllBranches = takeOption(request, "--all-branches").has_value();
    request.asksDriver = takeOption(request, "--driver").has_value();
    request.updatesBaseline = takeOption(request, "--update-baseline").has_value();
    return request;
}

api::EmitRequest emitRequestOf(const Words& words) {
    api::EmitRequest request{requestOf(words)};
    request.form = takeOption(request, "-t").value_or(request.form);
    request.stage = takeOption(request, "--stage").value_or("");
    request.technique = takeOption(request, "--technique").value_or("");
    request.signature = takeOption(request, "--signature").value_or("");
    return request;
}

} // namespace shaderbake::testing
