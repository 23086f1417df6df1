// For --keep-going: a build cut down to what has no error.
#pragma once

#include "bake/bake.h"

namespace shaderbake::driver {

/// Leaves out the settings for which a front end has proved an error. They may compile, but would draw wrongly.
void dropHazardousSettings(std::vector<Selection>& selections);

/// Leaves out the programs of which nothing baked, and marks the build as one that must run again.
void keepWhatBaked(BakeResult& baked);

std::size_t countPermutationsIn(const Manifest& manifest);

} // namespace shaderbake::driver
