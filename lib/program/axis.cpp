#include "program/axis.h"

#include "base/strings.h"

#include <fmt/format.h>

#include <cfloat>
#include <cmath>

namespace shaderbake {
namespace {

/// One spelling for each value, so that "2" and "2.0f" are one permutation.
std::optional<std::string> labelFor(Axis::Kind kind, std::string_view text) {
    if (kind == Axis::Kind::Switch)
        return text.empty() || toLower(text) == "false" ? "" : "true";
    if (text.empty() || kind == Axis::Kind::Choice)
        return std::string(text);
    if (kind == Axis::Kind::Integer) {
        const auto integer = parseInteger(text);
        return integer && *integer >= INT32_MIN && *integer <= INT32_MAX ? std::optional(std::to_string(*integer))
                                                                         : std::nullopt;
    }
    const auto real = parseReal(text);
    return real && std::abs(*real) <= FLT_MAX ? std::optional(spellReal(*real)) : std::nullopt;
}

template <typename Spell>
std::vector<std::string> spellChanges(std::span<const Axis> axes, const Setting& setting, Spell spell) {
    std::vector<std::string> changes;
    for (std::size_t i = 0; i < axes.size(); ++i) {
        const std::string& label = axes[i].values[setting[i]].label;
        if (setting[i] != axes[i].defaultValue)
            changes.push_back(
                spell(label.empty() || axes[i].kind == Axis::Kind::Switch ? axes[i].name : axes[i].name + "=" + label,
                      !label.empty()));
    }
    return changes;
}

} // namespace

Axis Axis::makeSwitch(std::string name, std::vector<glsl::Define> whenSet, bool setByDefault, Span where) {
    return {.name = std::move(name),
            .values = {{}, {"true", std::move(whenSet)}},
            .defaultValue = setByDefault ? Logic::Value{1} : Logic::Value{0},
            .where = where};
}

std::optional<Logic::Value> Axis::find(std::string_view text) const {
    const auto label = labelFor(kind, text);
    for (std::size_t i = 0; i < values.size(); ++i)
        if (values[i].label == label)
            return static_cast<Logic::Value>(i);
    if (const auto number = kind == Kind::Choice ? parseReal(text) : std::nullopt)
        for (std::size_t i = 0; i < values.size(); ++i)
            if (parseReal(values[i].label) == number)
                return static_cast<Logic::Value>(i);
    return std::nullopt;
}

std::optional<Logic::Value> Axis::findOrAdd(std::string_view text) {
    if (const auto known = find(text); known || (!isNumeric() && macro.empty()))
        return known;
    const auto label = labelFor(kind, text);
    if (!label || values.size() + 1 >= Logic::open)
        return std::nullopt;
    values.push_back(label->empty() ? AxisValue{} : AxisValue{*label, {{macro, *label}}});
    return static_cast<Logic::Value>(values.size() - 1);
}

Setting defaultSetting(std::span<const Axis> axes) {
    Setting setting;
    for (const Axis& axis : axes)
        setting.push_back(axis.defaultValue);
    return setting;
}

std::string describeSetting(std::span<const Axis> axes, const Setting& setting) {
    return join(
        spellChanges(axes, setting, [](const std::string& text, bool isSet) { return isSet ? text : "!" + text; }),
        ", ");
}

std::string settingFlags(std::span<const Axis> axes, const Setting& setting) {
    return join(
        spellChanges(axes, setting,
                     [](const std::string& text, bool isSet) { return (isSet ? "-D " : "-U ") + shellWord(text); }),
        " ");
}

std::string spellReal(double value) {
    const std::string text = fmt::format("{}", static_cast<float>(value));
    return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

} // namespace shaderbake
