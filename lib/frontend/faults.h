// For front ends that lay each fault at the programs it concerns: see Program::faultsIfChosen.
#pragma once

#include "base/diagnostic.h"

#include <functional>

namespace shaderbake {

/// Runs `work`, and returns what it reported to `diagnostics`, each fault once. `diagnostics` is left as it was.
std::vector<Diagnostic> collectFaults(Diagnostics& diagnostics, const std::function<void()>& work);

bool hasErrors(const std::vector<Diagnostic>& faults);

/// The faults of a file that is read once for many users. Each user is told, as the first may not be chosen.
class SharedFaults {
public:
    SharedFaults() = default;
    explicit SharedFaults(std::vector<Diagnostic> faults);

    void addTo(Diagnostics& diagnostics);
    void addTo(std::vector<Diagnostic>& faults);

private:
    /// Errors first.
    std::vector<Diagnostic> faults_;
};

} // namespace shaderbake
