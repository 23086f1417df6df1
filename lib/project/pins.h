#pragma once

#include "program/program.h"

namespace shaderbake {

/// Does what `-D name=value` does, to a program that has such a parameter. An empty value is -U, and none is `-D name`.
/// Throws UsageError if the value does not fit.
void pinParameter(Program& program, const std::string& name, const std::optional<std::string>& value);

/// The same for all of -D and -U, which may not set two of a group of alternatives.
void pinAll(Program& program, const std::map<std::string, std::optional<std::string>>& pins);

/// Pins every axis where the preset leaves it, but for those that the engine sets.
void pinPreset(Program& program, const Preset& preset);

} // namespace shaderbake
