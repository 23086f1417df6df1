#include "base/terminal.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <string_view>

namespace shaderbake {

Terminal Terminal::of(std::FILE* stream) {
    const auto variable = [](const char* name) {
        const char* value = std::getenv(name);
        return std::string_view(value ? value : "");
    };
    Terminal terminal;
    terminal.isTerminal = ::isatty(::fileno(stream)) == 1;
    terminal.redraws = terminal.isTerminal && variable("TERM") != "dumb";
    terminal.colors = terminal.redraws && variable("NO_COLOR").empty();
    if (winsize size{}; ::ioctl(::fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0)
        terminal.columns = size.ws_col;
    return terminal;
}

} // namespace shaderbake
