#pragma once

#include "cli/command.h"

namespace shaderbake::cli {

std::unique_ptr<Command> buildCommand();
std::unique_ptr<Command> checkCommand();
std::unique_ptr<Command> emitCommand();
std::unique_ptr<Command> listCommand();
std::unique_ptr<Command> testCommand();
std::unique_ptr<Command> renderCommand();
std::unique_ptr<Command> graphCommand();
std::unique_ptr<Command> cacheCommand();
std::unique_ptr<Command> mergeCommand();
std::unique_ptr<Command> nodesCommand();
std::unique_ptr<Command> initCommand();

/// In the order of --help.
std::vector<std::unique_ptr<Command>> allCommands();

} // namespace shaderbake::cli
