// Faults in the user's files are Diagnostics. These two are for what is not the files' fault.
#pragma once

#include <stdexcept>

namespace shaderbake {

/// The command line asks for something impossible. Exit status 2.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The machine failed us. The message gives action, path and cause. Exit status 3.
struct EnvironmentError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

} // namespace shaderbake
