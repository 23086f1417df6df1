#include "bake/worker.h"
#include "base/errors.h"
#include "cli/command.h"
#include "platform/environment.h"
#include "platform/process.h"

namespace {

using namespace shaderbake;
using platform::Stream;

void writeResult(std::string_view text) {
    if (const std::error_code error = platform::write(Stream::Output, text))
        throw EnvironmentError("cannot write to standard output: " + error.message());
}

void writeMessage(std::string_view text) {
    platform::write(Stream::Error, text);
}

/// Forks start sooner, so workers are spawned only where they must be, or when the user names their program.
WorkerCommand chooseWorkerCommand() {
    if (const std::string named = platform::environmentVariable("SHADERBAKE_WORKER").value_or(""); !named.empty())
        return named;
    return platform::canFork ? WorkerCommand() : platform::currentExecutable();
}

} // namespace

int main(int argc, char** argv) {
    const std::vector<std::string> arguments = platform::startProgram(argc, argv);
    if (arguments.size() == 1 && arguments[0] == workerArgument) {
        serveRequests(compileService());
        return 0;
    }
    const cli::Console console{writeResult, writeMessage, Terminal::of(Stream::Output), Terminal::of(Stream::Error),
                               chooseWorkerCommand()};
    return static_cast<int>(cli::run(arguments, console));
}
