// Skips a test that this machine cannot run.
#pragma once

#include "base/errors.h"
#include "platform/process.h"
#include "testing/catch.h"

#include <system_error>

namespace shaderbake::testing {

/// `command` should do nothing but show that its program is installed, as `dot -V` does.
inline void skipUnlessInstalled(const platform::CommandLine& command) {
    try {
        platform::runProgram(command, "", std::chrono::minutes(1));
    } catch (const std::system_error& error) {
        SKIP("cannot run " << command.program.string() << ": " << error.what());
    }
}

/// Returns what `open` returns, or skips if it throws EnvironmentError, as opening a missing Vulkan driver does.
template <typename Open>
auto openOrSkip(Open open) {
    try {
        return open();
    } catch (const EnvironmentError& error) {
        SKIP(error.what());
    }
}

} // namespace shaderbake::testing
