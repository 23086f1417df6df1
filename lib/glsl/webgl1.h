#pragma once

#include "glsl/writer.h"

namespace shaderbake::glsl {

struct WebGl1Fault {
    Token token;
    std::string message;
};

/// What GLSL ES 1.00 leaves to the device and WebGL 1 refuses: the loops and subscripts that Appendix A of the
/// language's specification does not promise, and the extensions that WebGL lacks.
std::vector<WebGl1Fault> findWebGl1Faults(const Output& output, Stage stage);

} // namespace shaderbake::glsl
