// The axes of plain GLSL: keywords from pragmas, macros that the user names, and macros that conditions test.
#pragma once

#include "frontend/front_end.h"
#include "glsl/script.h"

namespace shaderbake::plain {

/// The values that the user gives each macro, on the command line or in shaderbake.json.
using GivenValues = std::map<std::string, std::vector<std::string>, std::less<>>;

GivenValues givenValues(const Json* project, const LoadOptions& options);

/// Adds parameters, axes and exclusions. Returns the directives that must go before every stage.
MappedText addAxes(Program& program, std::span<const glsl::Script> scripts, const GivenValues& given,
                   Diagnostics& diagnostics);

} // namespace shaderbake::plain
