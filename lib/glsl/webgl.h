// What GLSL ES allows and WebGL refuses.
#pragma once

#include "glsl/writer.h"

namespace shaderbake::glsl {

struct WebGlFault {
    Token token;
    std::string message;
};

/// What GLSL ES 1.00 leaves to the device and WebGL 1 refuses: the loops and subscripts that Appendix A of the
/// language's specification does not promise, and the extensions that WebGL lacks.
std::vector<WebGlFault> findWebGl1Faults(const Output& output, Stage stage);

/// Where structs first nest deeper than WebGL 1 and 2 allow, whether they are used or not. A block counts as a level.
std::vector<WebGlFault> findDeepStructs(Tokens code);

} // namespace shaderbake::glsl
