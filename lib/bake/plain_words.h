#pragma once

#include <string>
#include <string_view>

namespace shaderbake {

/// glslang's message with ';' for SEMICOLON, and 'vec3' for ' temp highp 3-component vector of float'.
std::string inPlainWords(std::string_view message);

} // namespace shaderbake
