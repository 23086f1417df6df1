// Runs the command line in a test.
#pragma once

#include "cli/command.h"
#include "harness/harness.h"

namespace shaderbake::testing {

struct Run {
    int status;
    std::string out, err;

    std::string all() const { return out + err; }
};

/// In this process, with `place` as the working directory. A `render` that lacks Vulkan skips the test.
inline Run run(const Place& place, const Words& arguments) {
    const ScopedDirectory directory(place.folder().path());
    Run result{0, {}, {}};
    const cli::Console console{[&](std::string_view text) { result.out += text; },
                               [&](std::string_view text) { result.err += text; },
                               {},
                               {},
                               workerCommand()};
    result.status = static_cast<int>(cli::run(arguments, console));
    if (result.status == 3 && arguments[0] == "render")
        skipUnlessCanDraw();
    return result;
}

} // namespace shaderbake::testing
