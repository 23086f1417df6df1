// The settings that a game asked for as it ran. docs/usage-logs.md gives the format:
//
//     Materials/Water.j3md:Default Foam=true Waves=3 Fog=
//
// A log outlives the shaders that it was written for, so nothing in it is an error.
#pragma once

#include "base/files.h"
#include "program/program.h"

#include <functional>
#include <set>

namespace shaderbake {

class UsageLog {
public:
    /// Throws UsageError if there is no such file, or if it is not text.
    UsageLog(const fs::path& path, Diagnostics& diagnostics);

    const fs::path& path() const { return path_; }
    /// The asset paths of the programs that it names.
    std::set<std::string> files() const;

    /// A program, and the folder that goes before its name if another pack has the same.
    struct Candidate {
        Program* program;
        std::string label;
    };
    /// Gives the programs a preset for each distinct setting, and warns of the lines that fit none.
    /// `exists` tells an asset path that is gone from one that merely was not loaded.
    void applyTo(std::span<const Candidate> candidates, const std::function<bool(const std::string&)>& exists,
                 Diagnostics& diagnostics) const;

    /// The views point into the log's text.
    struct Line {
        struct Value {
            std::string_view name;
            /// Nothing for a name alone.
            std::optional<std::string_view> text;
        };
        std::string_view whole, program, file{}, technique{}, signature{};
        std::vector<Value> values{};
        /// It is the last, and has no line end: the game may have died while writing it.
        bool mayBeTorn = false;
    };

private:
    fs::path path_;
    SourceFile source_;
    /// Each once.
    std::vector<Line> lines_;
};

} // namespace shaderbake
