// What this process was started with. All text is UTF-8.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace shaderbake::platform {

/// The arguments after the program's name. Call it first in `main`: with Microsoft's standard library, it also makes
/// std::filesystem take narrow strings as UTF-8.
std::vector<std::string> startProgram(int argc, char** argv);

std::optional<std::string> environmentVariable(const std::string& name);
/// With no value, removes the variable. No other thread may be reading the environment.
void setEnvironmentVariable(const std::string& name, const std::optional<std::string>& value);

/// Throws std::system_error if the system does not say.
std::filesystem::path currentExecutable();

unsigned processId();

/// The cores that this process may run on.
unsigned availableCores();

} // namespace shaderbake::platform
