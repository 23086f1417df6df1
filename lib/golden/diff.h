#pragma once

#include <string>
#include <string_view>

namespace shaderbake::golden {

/// The hunks of a unified diff, with three lines of context and no file header. Empty if the texts are equal.
std::string unifiedDiff(std::string_view before, std::string_view after);

} // namespace shaderbake::golden
