// The sets, bindings, registers and indices that resources have throughout a program.
#pragma once

#include "bake/options.h"
#include "bake/slot_pools.h"

namespace shaderbake {

struct ProgramResource {
    /// With the largest arraySize that it has anywhere.
    Resource resource{};
    std::optional<std::uint32_t> authorsSet{}, authorsBinding{};
    /// A bit for each Stage that declares it.
    std::uint32_t stages = 0;
    /// A gathered block with nothing in it. Only `auto` keeps a place for that.
    bool isEmpty = false;
    /// A second index that is kept free: a Metal buffer for an image's atomic operations, or a t register for a
    /// storage buffer that is only read.
    std::uint32_t spareIndex = 0;
};

/// Fills in the numbers. `auto` gives each its index in `resources` as its binding. Returns what is then taken.
SlotPools assignProgramSlots(std::span<ProgramResource> resources, const Program& program, const BakeOptions& options);

} // namespace shaderbake
