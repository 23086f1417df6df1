#include "cli/commands.h"

std::unique_ptr<shaderbake::cli::Command> shaderbake::cli::graphCommand() {
    return nullptr;
}
