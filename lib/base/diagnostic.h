#pragma once

#include "base/source.h"

#include <deque>

namespace shaderbake {

enum class Severity { Note, Warning, Error };

/// A kind of fault. Its name is stable: users put it in scripts and baselines.
/// Each component lists its own in a codes.h.
struct Code {
    std::string_view name;
    Severity severity;
    std::string_view summary;
};

/// A Span made self-contained, so that a diagnostic can outlive the files.
struct Location {
    std::string file{};
    /// The same file relative to its asset root, which does not depend on the working directory.
    std::string assetPath{};
    /// From 1, in characters. Line 0 means the file as a whole.
    std::uint32_t line = 0, column = 0, length = 0;
    std::string excerpt{};

    static Location of(Span span);
    static Location ofFile(const std::string& file) { return {file, file}; }
};

struct Note {
    Location location;
    std::string message;
};

/// How likely a game is to meet a fault, from the most likely.
enum class Likelihood {
    /// It shows at the defaults, or needs no setting.
    Certain,
    /// It shows in a setting that a material, a profile or a usage log asks for.
    Used,
    /// It shows only in settings that we made up.
    Guessed,
};

struct Diagnostic {
    const Code* code = nullptr;
    Severity severity = Severity::Error;
    Location location{};
    std::string message{};
    std::vector<Note> notes{};
    /// What to do about it.
    std::string help{};
    /// The smallest setting that shows it, in words.
    std::string setting{};
    /// The name of a program that has it.
    std::string program{};
    /// The flags for `setting`; once the command line has seen it, a whole command that shows the fault again.
    std::string reproduce{};
    /// The other programs that it breaks or touches, sorted.
    std::vector<std::string> alsoIn{};
    Likelihood likelihood = Likelihood::Certain;

    Diagnostic& withHelp(std::string text);
    Diagnostic& withNote(Span span, std::string text);
    /// Equal for reports of one fault from several permutations or programs.
    std::string identity() const;
};

class Diagnostics {
public:
    /// The result stays valid, for adding help and notes.
    Diagnostic& report(const Code& code, Span span, std::string message);
    Diagnostic& report(const Code& code, Location location, std::string message);
    Diagnostic& add(Diagnostic diagnostic);
    void add(const Diagnostics& others);
    /// Adds them with their errors as warnings, but for passed limits, after which nothing can go on.
    void addAsWarnings(const Diagnostics& others);

    bool empty() const { return all_.empty(); }
    std::size_t errorCount() const { return errors_; }
    bool hasErrors() const { return errors_ > 0; }
    const std::deque<Diagnostic>& all() const { return all_; }
    /// By file and position, each fault once.
    std::vector<Diagnostic> sorted() const;

private:
    std::deque<Diagnostic> all_;
    std::size_t errors_ = 0;
};

} // namespace shaderbake
