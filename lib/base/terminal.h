#pragma once

#include "platform/console.h"

namespace shaderbake {

/// What a stream that a person may be watching can do.
struct Terminal {
    bool isTerminal = false;
    /// A terminal that takes escape codes: for a progress bar.
    bool redraws = false;
    /// That, and NO_COLOR is not set.
    bool colors = false;
    unsigned columns = 80;

    static Terminal of(platform::Stream stream);
};

} // namespace shaderbake
