// The locations of attributes and colour outputs.
#pragma once

#include "glsl/writer.h"

#include <set>

namespace shaderbake {

/// Hands out runs of locations.
class LocationPool {
public:
    void take(std::uint32_t first, std::uint32_t count);
    /// The start of the lowest run of `count` that is free, from `first` on. It is taken.
    std::uint32_t takeLowest(std::uint32_t count, std::uint32_t first = 0);

private:
    std::set<std::uint32_t> taken_;
};

/// A program's attributes may together need more locations than a device has, though no permutation uses them all.
/// This moves those of one permutation that lie too high, and as few others as it can. The author's own stay.
void fitAttributes(std::span<const glsl::Variable> variables, std::span<glsl::Placement> placements);

/// For the outputs of the last stage, or the inputs of one that has none before it: the author's locations, and the
/// free ones in order for the rest.
void placeUnlinked(std::span<const glsl::Variable> variables, glsl::Variable::Kind kind,
                   std::span<glsl::Placement> placements);

} // namespace shaderbake
