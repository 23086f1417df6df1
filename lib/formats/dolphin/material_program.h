#pragma once

#include "formats/dolphin/dialect.h"
#include "formats/dolphin/properties.h"
#include "program/program.h"

namespace shaderbake::dolphin {

/// A shader of dialect B or C with what one material gives it. Nothing if it cannot be wrapped.
/// The caller names the program.
std::optional<Program> makeProgram(const ShaderCode& code, Dialect dialect, std::span<const Property> given,
                                   Diagnostics& diagnostics);

} // namespace shaderbake::dolphin
