#pragma once

#include <string>
#include <string_view>

namespace shaderbake::diagram {

/// Runs Graphviz's `dot`, with no shell. `format` is "svg" or "png".
/// Throws EnvironmentError if it is not installed, fails, or takes over a minute.
std::string layOut(std::string_view dot, std::string_view format);

} // namespace shaderbake::diagram
