#include "cli/commands.h"

std::unique_ptr<shaderbake::cli::Command> shaderbake::cli::cacheCommand() {
    return nullptr;
}
