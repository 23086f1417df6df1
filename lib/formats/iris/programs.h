#pragma once

#include "formats/iris/properties.h"

namespace shaderbake::iris {

/// What all programs of a pack share.
struct PackSettings {
    const Options& options;
    const std::vector<Preset>& profiles;
    const Features& features;
    const Properties& properties;
    /// Where it is asked whether Iris would load the programs. Empty if that is not asked.
    std::span<const Platform> judgedPlatforms;
};

/// Nothing if its text cannot be put together.
std::optional<Program> makeProgram(const Entry& entry, const PackSettings& pack, Diagnostics& diagnostics);

} // namespace shaderbake::iris
