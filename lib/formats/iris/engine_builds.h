// What Iris does to a preprocessed stage before the driver sees it, as its TransformPatcher has it.
#pragma once

#include "formats/iris/entries.h"
#include "program/program.h"

namespace shaderbake::iris {

/// Iris raises every stage to this at least.
inline constexpr int lowestVersion = 330;

/// One for macOS, and one for all else. The program must have its axes and stages.
void addEngineBuilds(Program& program, const Entry& entry, std::span<const Platform> platforms);

} // namespace shaderbake::iris
