#include "cli/reporter.h"

#include "base/strings.h"
#include "report/messages.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

namespace shaderbake::cli {
namespace {

std::string progressBar(std::size_t done, std::size_t total, unsigned columns) {
    const std::string count = fmt::format(" {}/{} stages", done, total);
    const std::size_t width = std::min<std::size_t>(40, columns > count.size() + 12 ? columns - count.size() - 12 : 0);
    const std::size_t filled = width * done / total;
    return fmt::format("\r\x1b[KBaking [{}{}]{}", std::string(filled, '='), std::string(width - filled, ' '), count);
}

/// As in "Baked ...; 2 warnings (0.31 s)".
std::string lastLine(const api::Result& result) {
    std::vector<std::string> counts;
    for (const auto& [severity, noun] : {std::pair{api::Severity::Error, "error"}, {api::Severity::Warning, "warning"}})
        if (const auto count = std::ranges::count(result.diagnostics, severity, &api::Diagnostic::severity); count > 0)
            counts.push_back(countOf(static_cast<std::size_t>(count), noun));
    return fmt::format("{}{}{} ({:.2f} s)\n", printable(result.summary), counts.empty() ? "" : "; ", join(counts, ", "),
                       result.statistics.seconds);
}

} // namespace

api::Observer Reporter::observer(bool explains) {
    api::Observer observer;
    if (explains)
        observer.explain = [this](const std::string& line) {
            clearProgress();
            console_.err(printable(line) + "\n");
        };
    if (console_.errTerminal.redraws)
        observer.progress = [this](std::size_t done, std::size_t total) {
            if (const auto now = std::chrono::steady_clock::now(); now - lastDrawn_ > std::chrono::milliseconds(80)) {
                console_.err(progressBar(done, total, console_.errTerminal.columns));
                lastDrawn_ = now;
                showsProgress_ = true;
            }
        };
    return observer;
}

ExitStatus Reporter::report(const api::Result& result) {
    assert(result.status != api::Status::Cancelled && "the command line never cancels");
    clearProgress();
    const bool printsDocument =
        result.hasVerdict && documents_ == Documents::ToOutput && isDocument(result.messageFormat);
    if (printsDocument || !result.diagnostics.empty())
        (printsDocument ? console_.out : console_.err)(
            api::formatDiagnostics(result.diagnostics, result.messageFormat, console_.errTerminal.colors));
    for (const std::string& notice : result.notices)
        announce(console_, "warning", notice);
    if (!result.error.empty())
        announce(console_, "error", result.error);
    else if (!result.summary.empty())
        (printsDocument ? console_.err : console_.out)(lastLine(result));
    return result.status;
}

void Reporter::clearProgress() {
    if (std::exchange(showsProgress_, false))
        console_.err("\r\x1b[K");
}

void announce(const Console& console, std::string_view kind, std::string_view text) {
    console.err(fmt::format("shaderbake: {}: {}\n", kind, printable(text)));
}

} // namespace shaderbake::cli
