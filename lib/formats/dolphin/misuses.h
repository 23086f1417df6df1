#pragma once

#include "formats/dolphin/draws.h"

namespace shaderbake::dolphin {

/// Reports the misuses of Dolphin's interface for which a compiler would name only the symptom.
/// Returns declarations that stand in for what is missing, so that the compiler goes on to find other faults.
std::string reportMisuses(const ShaderCode& code, const Draws& draws, std::span<const Property> given,
                          Diagnostics& diagnostics);

} // namespace shaderbake::dolphin
