// What --only and --skip leave of the files and programs that were found, and which faults then count.
#pragma once

#include "frontend/front_end.h"
#include "project/settings.h"

namespace shaderbake {

/// So that a broken file which --only or --skip leaves out is not even read. Returns whether any went.
bool dropUnwanted(std::vector<std::string>& files, const Settings& settings);

bool isChosen(const Program& program, const Settings& settings);

/// Reports the program's faultsIfChosen. A material seldom uses every technique of a definition from somebody else's
/// jar, and the engine's own span several jars, so there a missing shader is only a warning.
void reportChosenFaults(const Program& program, Diagnostics& diagnostics);

/// Throws UsageError for a profile, a pin or a pattern that fits nothing.
void requireFits(const Settings& settings, std::span<Program* const> programs, std::span<Pack* const> packs);

/// Reports the faults of the library items that are chosen. Returns those that can be compiled, and that none of
/// `chosen` holds.
std::vector<const LibraryItem*> chooseUnusedLibrary(std::span<Pack* const> packs, std::span<Program* const> chosen,
                                                    const Settings& settings, Diagnostics& diagnostics);

} // namespace shaderbake
