#include "frontend/faults.h"

#include <algorithm>
#include <utility>

namespace shaderbake {
namespace {

/// Later users get only this many, or a file full of faults with many users would cost their product.
constexpr std::size_t mostRepeated = 20;

bool isError(const Diagnostic& fault) {
    return fault.severity == Severity::Error;
}

} // namespace

std::vector<Diagnostic> collectFaults(Diagnostics& diagnostics, const std::function<void()>& work) {
    Diagnostics earlier = std::exchange(diagnostics, {});
    work();
    return std::exchange(diagnostics, std::move(earlier)).sorted();
}

bool hasErrors(const std::vector<Diagnostic>& faults) {
    return std::ranges::any_of(faults, isError);
}

SharedFaults::SharedFaults(std::vector<Diagnostic> faults) : faults_(std::move(faults)) {
    std::ranges::stable_partition(faults_, isError);
}

void SharedFaults::addTo(Diagnostics& diagnostics) {
    for (const Diagnostic& fault : faults_)
        diagnostics.add(fault);
    faults_.resize(std::min(faults_.size(), mostRepeated));
}

void SharedFaults::addTo(std::vector<Diagnostic>& faults) {
    faults.insert(faults.end(), faults_.begin(), faults_.end());
    faults_.resize(std::min(faults_.size(), mostRepeated));
}

} // namespace shaderbake
