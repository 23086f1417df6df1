// Differences between a golden and today's output that a new release may bring without changing what a shader does.
#pragma once

#include <string_view>

namespace shaderbake::golden {

/// Whether `actual` says all that `golden` says, and adds only what an older release did not report: new keys, and
/// resources with a "builtin" key. Both are a stage's reflection as JSON. False if either is malformed.
bool extendsReflection(std::string_view golden, std::string_view actual);

/// Whether `actual` has every finding of `golden`, and adds only what the first release could not see. An error that
/// would not stop Iris may have become a warning. Both are a diagnostics.txt.
bool extendsDiagnostics(std::string_view golden, std::string_view actual);

/// Whether a one-to-one renaming of ids turns one SPIR-V disassembly into the other.
bool isSameButForIds(std::string_view golden, std::string_view actual);

} // namespace shaderbake::golden
