#pragma once

#include "permute/select.h"

namespace shaderbake {

/// A diagnostic with the simplest setting at hand that shows it.
struct Fault {
    Diagnostic diagnostic;
    const Selection* selection;
    std::size_t setting;
    /// None if it takes more than one.
    std::optional<std::size_t> stage;
};

/// What found the faults, and can try other settings.
struct FaultSource {
    /// The faults point into the trials.
    std::function<std::vector<Fault>(std::span<const Selection> trials)> tryOut;
    std::function<const ProgramScripts&(const Program&)> scriptsOf;
    /// Whether the settings that were tried are also shipped.
    bool keepsOutput = false;
};

/// Reports each fault once, with the smallest setting that shows it and how likely a game is to meet it.
/// Where not every setting was tried, it tries simpler ones.
void reportFaults(std::span<const Fault> faults, const FaultSource& source, Diagnostics& diagnostics);

} // namespace shaderbake
