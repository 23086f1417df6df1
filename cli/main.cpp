#include "base/errors.h"
#include "cli/command.h"

#include <cerrno>
#include <system_error>

namespace {

void writeResult(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
        throw shaderbake::EnvironmentError("cannot write to standard output: " +
                                           std::generic_category().message(errno));
}

void writeMessage(std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), stderr);
}

} // namespace

int main(int count, char** words) {
    using namespace shaderbake;
    const std::vector<std::string> arguments(words + 1, words + count);
    return static_cast<int>(
        cli::run(arguments, {writeResult, writeMessage, Terminal::of(stdout), Terminal::of(stderr)}));
}
