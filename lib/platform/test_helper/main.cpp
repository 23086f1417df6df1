// The program that platform_test runs. Its first argument says what to do.
#include "platform/console.h"
#include "platform/environment.h"
#include "platform/worker.h"

#include <cstdlib>
#include <span>
#include <thread>

int main(int argc, char** argv) {
    using namespace shaderbake::platform;
    const std::vector<std::string> arguments = startProgram(argc, argv);
    const std::string& action = arguments.at(0);
    if (action == "echo") {
        for (const std::string& argument : std::span(arguments).subspan(1))
            write(Stream::Output, argument + "\n");
    } else if (action == "copy") {
        write(Stream::Error, "a\nb\r\n");
        ParentConnection parent;
        for (std::string bytes; parent.receive(bytes); bytes.clear())
            parent.send(bytes);
    } else if (action == "abort") {
        const ParentConnection quietCrashes;
        std::abort();
    } else if (action == "hang") {
        std::this_thread::sleep_for(std::chrono::minutes(1));
    }
    return action == "fail" ? 7 : 0;
}
