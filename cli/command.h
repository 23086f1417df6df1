#pragma once

#include "base/terminal.h"
#include "base/worker_pool.h"

#include <shaderbake/executor.h>
#include <shaderbake/result.h>

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace shaderbake::cli {

using ExitStatus = api::Status;

/// Results go to `out`; diagnostics and progress to `err`.
struct Console {
    std::function<void(std::string_view)> out, err;
    Terminal outTerminal{}, errTerminal{};
    /// What to spawn compilers from. Without one they are forked.
    WorkerCommand workerCommand{};

    std::unique_ptr<api::Executor> makeExecutor() const {
        return workerCommand.empty() ? api::forkingExecutor() : api::processExecutor(workerCommand.string());
    }
};

/// Plain data, so that only one file pays for compiling the parser.
struct Flag {
    /// As in "-o,--output". With no dash it is positional.
    std::string names;
    std::string valueName, help;
    std::variant<bool*, std::string*, std::vector<std::string>*> value;
    std::string group = "Options";
};

struct CommandHelp {
    std::string_view name, summary, examples;
};

class Command {
public:
    virtual ~Command() = default;
    virtual CommandHelp help() const = 0;
    /// They point into the command, which the parser fills in before `run`.
    virtual std::vector<Flag> flags() = 0;
    virtual ExitStatus run(const Console& console) = 0;
};

/// `arguments` are without the program's name.
ExitStatus run(std::span<const std::string> arguments, const Console& console);

} // namespace shaderbake::cli
