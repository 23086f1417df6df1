#pragma once

#include "bake/bake.h"
#include "cli/shared_flags.h"
#include "project/workspace.h"

#include <chrono>

namespace shaderbake::cli {

/// What the commands that read packs have in common: settle the settings, load, select, report.
class Session {
public:
    /// Settings come from the defaults, then shaderbake.json, then the flags.
    Session(const SharedFlags& flags, const Console& console, LoadOptions options = {});

    Diagnostics diagnostics;
    Workspace workspace;
    Settings settings;

    /// `usual` applies unless the settings name a mode.
    std::vector<Selection> select(PermutationMode usual);
    /// Draws a progress bar on a terminal.
    BakeObserver observer(bool explains = false);

    /// The one program that a command about a single program means. Throws UsageError if that is unclear.
    /// Null if there is none, which has been reported.
    Program* chooseProgram(const std::string& technique, const std::string& signature);

    /// Sorted, each fault once, without the warnings that are turned off, and with -Werror applied.
    std::vector<Diagnostic> findings() const;
    /// Prints them. With `asResult`, formats meant for tools go to stdout. Returns whether none is an error.
    bool report(std::span<const Diagnostic> findings, bool asResult = false);
    bool report() { return report(findings()); }
    /// After `report`: prints a line such as "Baked ..., 2 warnings (0.31 s)".
    void summarize(const std::string& text);

private:
    void clearProgress();

    const SharedFlags& flags_;
    const Console& console_;
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now(), lastDrawn_ = started_;
    bool showsProgress_ = false, stdoutIsTaken_ = false;
    std::size_t errors_ = 0, warnings_ = 0;
};

/// For commands that read no packs: `given`, or else where a build in the working directory would write.
fs::path cacheDirectory(const std::string& given);

/// Prints "shaderbake: KIND: TEXT", for what concerns no line of the user's files.
void announce(const Console& console, std::string_view kind, std::string_view text);

/// "2 programs, 64 permutations"
std::string countSelected(std::span<const Selection> selections);

} // namespace shaderbake::cli
