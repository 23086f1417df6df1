// What a request gave. Results are plain values, which outlive the request and the Baker.
#pragma once

#include <shaderbake/export.h>

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace shaderbake::api {

/// The first four are the command's exit statuses.
enum class Status {
    Success,
    /// The files have errors, which are among the diagnostics.
    InputErrors,
    /// The request asks for something impossible.
    WrongUsage,
    /// The machine failed, as when a disk is full.
    Failure,
    Cancelled,
};

enum class Severity { Note, Warning, Error };

struct Location {
    /// Empty if the fault lies in no file.
    std::string file{};
    /// The same file, relative to its asset root.
    std::string assetPath{};
    /// From 1, in characters. Line 0 means the whole file.
    std::uint32_t line = 0, column = 0, length = 0;
    /// The text of the line.
    std::string excerpt{};
};

struct Note {
    Location location{};
    std::string message{};
};

struct Diagnostic {
    /// The stable name of this kind of fault.
    std::string code{};
    Severity severity = Severity::Error;
    Location location{};
    std::string message{};
    std::vector<Note> notes{};
    /// What to do about it.
    std::string help{};
    /// The smallest setting that shows it, in words.
    std::string setting{};
    /// A program that has it, and the others.
    std::string program{};
    std::vector<std::string> alsoIn{};
    /// A command that shows it again. Empty if there is none, as for files in memory.
    std::string reproduce{};
};

enum class MessageFormat { Human, Gcc, Msvc, Json, Sarif, Github };

struct Statistics {
    std::size_t programs = 0, permutations = 0;
    /// Distinct stages: all, those that had to be compiled, and those that came from the remote cache.
    std::size_t stages = 0, compiled = 0, fetched = 0;
    double seconds = 0;
};

struct Result {
    Status status = Status::Success;
    /// Why, for WrongUsage and Failure.
    std::string error{};
    /// Each fault once, with -Werror, -Wno-CODE and the baseline applied. Those at the defaults come first, then those
    /// in settings that are used, then the rest; each group is by file and position.
    std::vector<Diagnostic> diagnostics{};
    /// False if the work stopped before the files were judged, so that having no diagnostics means nothing.
    bool hasVerdict = false;
    /// Troubles that are not the files' and fail nothing, such as a remote cache that did not answer.
    std::vector<std::string> notices{};
    /// What the options or shaderbake.json ask for.
    MessageFormat messageFormat = MessageFormat::Human;
    /// One line for people, as in "Checked 2 programs, 64 permutations, 31 distinct stages".
    std::string summary{};
    Statistics statistics{};

    bool succeeded() const { return status == Status::Success; }
};

struct BuildResult : Result {
    /// Of a build on disk: the cache directory, which holds manifest.json.
    std::string directory{};
    /// Of a build in memory: the text of manifest.json, and the objects by the paths that it gives them.
    std::string manifest{};
    std::map<std::string, std::string> objects{};
    /// Of a build in memory: all that as one archive, for shaderbake_runtime.h.
    std::string archive{};
};

struct EmitResult : Result {
    /// Binary for SPIR-V, and otherwise text.
    std::string output{};
};

/// As the command prints them.
SHADERBAKE_API std::string formatDiagnostics(const std::vector<Diagnostic>& diagnostics,
                                             MessageFormat format = MessageFormat::Human, bool colors = false);

} // namespace shaderbake::api
