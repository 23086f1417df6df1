// How a pack compares with its goldens, and the ways to say it.
#pragma once

#include "base/diagnostic.h"

#include <span>

namespace shaderbake::golden {

struct Mismatch {
    enum class Kind { Different, Missing, Stale };

    Kind kind = Kind::Different;
    /// As messages name it.
    std::string file{};
    /// The hunks of a diff, or a sentence about a picture.
    std::string detail{};
};

struct Case {
    /// A program's name; "pack" for what loading reports and for goldens that belong to no program.
    std::string name{};
    std::size_t fileCount = 0;
    std::vector<Mismatch> mismatches{};
    /// Why its pictures were not compared.
    std::string skipped{};
};

struct Outcome {
    std::string pack{}, goldens{};
    std::vector<Case> cases{};
    bool hadGoldens = false, wasUpdated = false;
    /// Why the goldens cannot be updated as things stand. It fails the pack.
    std::string refusal{};
    /// It has errors that its goldens do not expect, which --update takes only with --accept-errors.
    bool hasNewErrors = false;
    /// Errors that a person should see, because they are new or have just been recorded.
    std::vector<Diagnostic> errors{};
    /// Upgrades, changed options and other things worth knowing, a sentence each.
    std::vector<std::string> notes{};

    std::size_t count(Mismatch::Kind kind) const;
    bool matches() const;
    bool passed() const { return refusal.empty() && (wasUpdated || matches()); }
};

struct ReportStyle {
    bool colors = false;
    /// Cuts nothing short.
    bool isFull = false;
};

std::string describe(const Outcome& outcome, ReportStyle style);
/// `accept` is the command that accepts the changes.
std::string toJunit(std::span<const Outcome> outcomes, std::string_view accept);

} // namespace shaderbake::golden
