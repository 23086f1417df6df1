#include "project/pins.h"

#include "base/errors.h"
#include "base/strings.h"
#include "permute/select.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

/// With "" for unset. Nothing if it does not fit.
std::optional<std::string> normalizeValue(Parameter::Kind kind, const std::string& value) {
    const std::string word = toLower(value);
    if (value.empty())
        return "";
    if (kind == Parameter::Kind::Boolean)
        return isOneOf(word, "true 1 on")     ? std::optional<std::string>("true")
               : isOneOf(word, "false 0 off") ? std::optional<std::string>("")
                                              : std::nullopt;
    const bool fits = kind == Parameter::Kind::Integer ? parseInteger(value).has_value()
                                                       : kind != Parameter::Kind::Real || parseReal(value).has_value();
    return fits ? std::optional(value) : std::nullopt;
}

/// For `-D Name` alone: the default if that is a value, or else the first value.
Logic::Value someValueOf(const Axis& axis) {
    const auto isSet = [](const AxisValue& value) { return !value.label.empty(); };
    const auto first = std::ranges::find_if(axis.values, isSet);
    return isSet(axis.values[axis.defaultValue]) || first == axis.values.end()
               ? axis.defaultValue
               : static_cast<Logic::Value>(first - axis.values.begin());
}

/// Keeps to the rule that only one of a group is set. Of a group that must have one, the first is no axis.
void settleAlternatives(Program& program, const Parameter& parameter) {
    const bool isAxis = findNamed(program.axes, parameter.name);
    if (parameter.pinned == "" && !isAxis && !parameter.alternatives.empty())
        throw UsageError(fmt::format("'{}' is set unless another of its group is; set one of {}", parameter.name,
                                     join(parameter.alternatives, ", ")));
    for (const std::string& name :
         parameter.pinned == "true" ? std::span(parameter.alternatives) : std::span<const std::string>()) {
        findNamed(program.parameters, name)->pinned = "";
        if (Axis* other = findNamed(program.axes, name))
            other->pinned = other->find("");
    }
}

void pinAlone(Program& program, const std::string& name, const std::optional<std::string>& value) {
    Parameter* parameter = findNamed(program.parameters, name);
    Axis* axis = findNamed(program.axes, name);
    if (!parameter)
        return;
    if (!value) {
        if (axis)
            axis->pinned = someValueOf(*axis);
        parameter->pinned = axis ? axis->values[*axis->pinned].label : "true";
        return;
    }
    const auto normal = normalizeValue(parameter->kind, *value);
    parameter->pinned = normal;
    if (normal && axis)
        axis->pinned = axis->findOrAdd(*normal);
    if (normal && (!axis || axis->pinned))
        return;
    std::vector<std::string> labels;
    if (axis && axis->kind == Axis::Kind::Choice)
        for (const AxisValue& choice : axis->values)
            if (!choice.label.empty())
                labels.push_back(choice.label);
    throw UsageError(fmt::format("{} '{}' cannot be {}{}", parameter->type, name,
                                 value->empty() ? "cleared" : "'" + *value + "'",
                                 labels.empty() ? "" : "; its values are " + join(labels, ", ")));
}

} // namespace

void pinPreset(Program& program, const Preset& preset) {
    const Setting setting = settingOf(preset, program);
    for (std::size_t axis = 0; axis < setting.size(); ++axis)
        if (!program.axes[axis].setByEngine)
            program.axes[axis].pinned = setting[axis];
    for (Parameter& parameter : program.parameters)
        if (const auto value = preset.values.find(parameter.name); value != preset.values.end() && !parameter.pinned)
            parameter.pinned = value->second;
}

void pinParameter(Program& program, const std::string& name, const std::optional<std::string>& value) {
    pinAlone(program, name, value);
    if (const Parameter* parameter = findNamed(program.parameters, name))
        settleAlternatives(program, *parameter);
}

void pinAll(Program& program, const std::map<std::string, std::optional<std::string>>& pins) {
    for (const auto& [name, value] : pins)
        pinParameter(program, name, value);
    for (const auto& [name, value] : pins)
        if (const Parameter* parameter = findNamed(program.parameters, name);
            parameter && !parameter->alternatives.empty() && parameter->pinned == "" &&
            normalizeValue(parameter->kind, value.value_or("true")) != "")
            throw UsageError(
                fmt::format("'{}' cannot be set together with any of {}", name, join(parameter->alternatives, ", ")));
}

} // namespace shaderbake
