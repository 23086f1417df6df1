// A pack's options and profiles.
#pragma once

#include "formats/iris/entries.h"
#include "formats/iris/property_file.h"
#include "program/program.h"

namespace shaderbake::iris {

/// By name. Those that no screen shows and no profile sets are pinned at their defaults, since no player meets them.
using Options = std::map<std::string, Axis, std::less<>>;

/// Iris sets an option by rewriting its line. We rewrite the line once, to read this macro.
std::string optionMacro(std::string_view name);

Options findOptions(const ShaderFiles& files, std::span<const Entry> entries, const std::vector<Property>& properties,
                    Diagnostics& diagnostics);

/// `!program.NAME` becomes the value "" for "program.NAME". An option gains any value that only a profile gives it.
std::vector<Preset> readProfiles(const std::vector<Property>& properties, Options& options, Diagnostics& diagnostics);

} // namespace shaderbake::iris
