#pragma once

#include "cli/command.h"

#include <shaderbake/shaderbake.h>

#include <chrono>

namespace shaderbake::cli {

/// Prints a request's progress and its result.
class Reporter {
public:
    /// Where diagnostics go if they are asked for as one document, in JSON or SARIF.
    enum class Documents { ToOutput, ToErrors };

    explicit Reporter(const Console& console, Documents documents = Documents::ToErrors)
        : console_(console), documents_(documents) {}

    /// Draws a progress bar on a terminal. It must not outlive this.
    api::Observer observer(bool explains = false);
    /// Prints the diagnostics, notices, error and summary, those that `result` has.
    ExitStatus report(const api::Result& result);

private:
    void clearProgress();

    const Console& console_;
    Documents documents_;
    std::chrono::steady_clock::time_point lastDrawn_ = std::chrono::steady_clock::now();
    bool showsProgress_ = false;
};

/// Prints "shaderbake: KIND: TEXT", for what concerns no line of the user's files.
void announce(const Console& console, std::string_view kind, std::string_view text);

} // namespace shaderbake::cli
