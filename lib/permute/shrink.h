#pragma once

#include "permute/space.h"

namespace shaderbake {

/// Looks for a simpler setting with the same fault, by putting axes back to their base: many at once, then fewer.
/// The caller does the compiling, so that many searches can share each round.
class Shrinker {
public:
    /// Only `relevant` axes can matter to the fault.
    Shrinker(Space& space, Setting failing, std::span<const std::size_t> relevant);

    /// The next setting to try, or nothing once no single axis can be put back.
    std::optional<Setting> propose();
    /// Whether the fault showed in what propose() last gave.
    void learn(bool failed);
    const Setting& simplest() const { return failing_; }

private:
    Space* space_;
    Setting failing_, proposed_;
    /// Sets of axes still to be tried. One that cannot go is split in two.
    std::vector<std::vector<std::size_t>> groups_;
    bool triesAgain_ = false;
};

} // namespace shaderbake
