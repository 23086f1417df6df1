// A list of known faults, so that an old project can adopt `check` and fail only on new ones.
#pragma once

#include "base/diagnostic.h"
#include "base/hash.h"

#include <map>
#include <span>

namespace shaderbake {

/// Of a fault's code, file, message and source line, but not its line number: edits elsewhere do not make it new.
Hash fingerprintOf(const Diagnostic& diagnostic);

/// Errors and warnings only.
std::string writeBaseline(std::span<const Diagnostic> diagnostics);

class Baseline {
public:
    Baseline() = default;
    Baseline(const SourceFile& file, Diagnostics& diagnostics);

    /// Whether it lists this fault. Each entry excuses one.
    bool excuse(const Diagnostic& diagnostic);
    /// Entries that have excused nothing so far.
    std::size_t unusedCount() const;

private:
    std::map<Hash, std::size_t> counts_;
};

} // namespace shaderbake
