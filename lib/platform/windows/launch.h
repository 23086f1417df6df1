// Starting a process, and learning how it ended.
#pragma once

#include "platform/process.h"
#include "platform/windows/win32.h"

namespace shaderbake::platform {

/// The child inherits these three handles and no others. They need not be distinct.
Handle launch(const CommandLine& command, HANDLE input, HANDLE output, HANDLE error);

ProcessEnd awaitEnd(const Handle& process);

} // namespace shaderbake::platform
