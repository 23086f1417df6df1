#include "base/terminal.h"

#include "platform/environment.h"

namespace shaderbake {

Terminal Terminal::of(platform::Stream stream) {
    const auto info = platform::openTerminal(stream);
    if (!info)
        return {};
    Terminal terminal{.isTerminal = true};
    terminal.redraws = info->takesEscapeCodes && platform::environmentVariable("TERM") != "dumb";
    terminal.colors = terminal.redraws && platform::environmentVariable("NO_COLOR").value_or("").empty();
    if (info->columns > 0)
        terminal.columns = info->columns;
    return terminal;
}

} // namespace shaderbake
