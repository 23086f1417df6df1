#include "cli/commands.h"

namespace shaderbake::cli {

std::vector<std::unique_ptr<Command>> allCommands() {
    std::vector<std::unique_ptr<Command>> commands;
    for (const auto make : {buildCommand, checkCommand, testCommand, emitCommand, listCommand, graphCommand,
                            renderCommand, nodesCommand, initCommand, cacheCommand, mergeCommand})
        commands.push_back(make());
    return commands;
}

} // namespace shaderbake::cli
