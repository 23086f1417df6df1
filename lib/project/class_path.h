// The packs of one Java project see each other's files, as the modules on a class path do.
#pragma once

#include "frontend/front_end.h"

namespace shaderbake {

/// A definition that several such packs have loaded, because their materials use it, is left in only one: its own, if
/// it has one. That one gets the presets and the faults of all.
void mergeSharedPrograms(std::span<Pack* const> packs);

} // namespace shaderbake
