#pragma once

#include "report/messages.h"

namespace shaderbake {

/// "file:line:column", or as much of it as is known.
std::string spellLocation(const Location& location);
/// The setting, help and command as labelled lines.
std::vector<std::pair<std::string_view, std::string>> remarksOn(const Diagnostic& diagnostic);
/// The message with its remarks, for formats that have one field for it all.
std::string fullMessage(const Diagnostic& diagnostic);

std::string formatForPeople(std::span<const Diagnostic> diagnostics, bool colors);
std::string formatAsJson(std::span<const Diagnostic> diagnostics);
std::string formatAsSarif(std::span<const Diagnostic> diagnostics, std::string_view toolVersion);

} // namespace shaderbake
