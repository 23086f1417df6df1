#pragma once

#include "formats/dolphin/draws.h"

namespace shaderbake::dolphin {

/// False after reporting a brace left open, which a compiler would notice only in the code that follows the author's.
bool closesItsBraces(const ShaderCode& code, const Draws& draws, Diagnostics& diagnostics);

/// Reports the misuses of Dolphin's interface for which a compiler would name only the symptom.
/// Returns declarations that stand in for what is missing, so that the compiler goes on to find other faults.
std::string reportMisuses(const ShaderCode& code, const Draws& draws, std::span<const Property> given,
                          Diagnostics& diagnostics);

} // namespace shaderbake::dolphin
