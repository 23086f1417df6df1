// Corrections to the text that SPIRV-Cross writes, which are simpler on its tokens than on SPIR-V.
#pragma once

#include <string>

namespace shaderbake {

/// FXC has no `continue` inside a `switch`. It becomes a `break`, and a `continue` after the switch.
std::string withoutContinueInSwitch(const std::string& hlsl);

/// Old releases of SPIRV-Cross call EvaluateAttributeCentroid by a name that HLSL does not have.
std::string withCentroidIntrinsic(std::string hlsl);

/// For MSL with no 16-bit integers of the author's: each short, short2 and so on becomes the bool that it stands for.
std::string withShortsAsBools(const std::string& msl);

/// Metal refuses a function with function constants unless the engine specializes it, which SDL3 and many others never
/// do. So each becomes a macro, as it is in HLSL and GLSL, unless SHADERBAKE_FUNCTION_CONSTANTS is defined.
std::string withOptionalFunctionConstants(std::string msl);

} // namespace shaderbake
