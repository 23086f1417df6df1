#include "diagram/graphviz.h"

#include "base/errors.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <memory>
#include <system_error>
#include <thread>

namespace shaderbake::diagram {
namespace {

/// Unlike a pipe, it cannot fill up and leave both processes waiting.
class ScratchFile {
public:
    explicit ScratchFile(std::string_view content = "") : file_(std::tmpfile(), &std::fclose) {
        if (!file_ || std::fwrite(content.data(), 1, content.size(), file_.get()) != content.size() ||
            std::fseek(file_.get(), 0, SEEK_SET) != 0)
            throw EnvironmentError("cannot write a temporary file for Graphviz: " +
                                   std::generic_category().message(errno));
    }

    int descriptor() const { return ::fileno(file_.get()); }

    std::string content() const {
        std::string text;
        std::array<char, 65536> block{};
        ssize_t count = 0;
        while ((count = ::pread(descriptor(), block.data(), block.size(), static_cast<off_t>(text.size()))) > 0)
            text.append(block.data(), static_cast<std::size_t>(count));
        return text;
    }

private:
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

/// Whether it succeeded.
bool awaitGraphviz(pid_t process) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
    int status = 0;
    while (::waitpid(process, &status, WNOHANG) == 0) {
        if (std::chrono::steady_clock::now() > deadline) {
            ::kill(process, SIGKILL);
            ::waitpid(process, &status, 0);
            throw EnvironmentError("Graphviz could not lay this graph out within a minute; try --format text");
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

} // namespace

std::string layOut(std::string_view dot, std::string_view format) {
    const ScratchFile input(dot), output, complaints;
    std::string program = "dot", flag = fmt::format("-T{}", format);
    const std::array<char*, 3> arguments{program.data(), flag.data(), nullptr};

    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    ::posix_spawn_file_actions_adddup2(&actions, input.descriptor(), STDIN_FILENO);
    ::posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDOUT_FILENO);
    ::posix_spawn_file_actions_adddup2(&actions, complaints.descriptor(), STDERR_FILENO);
    pid_t process = 0;
    const int error = ::posix_spawnp(&process, program.c_str(), &actions, nullptr, arguments.data(), environ);
    ::posix_spawn_file_actions_destroy(&actions);

    if (error != 0)
        throw EnvironmentError(fmt::format("cannot run 'dot' to make {}: {}; install Graphviz (apt install graphviz), "
                                           "or use --format dot, mermaid or text",
                                           toUpper(format), std::generic_category().message(error)));
    if (!awaitGraphviz(process))
        throw EnvironmentError(fmt::format("Graphviz failed: {}", trim(complaints.content())));
    return output.content();
}

} // namespace shaderbake::diagram
