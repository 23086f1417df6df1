// jMonkeyEngine's material definitions (.j3md), node definitions (.j3sn) and materials (.j3m).
#pragma once

#include "frontend/front_end.h"

namespace shaderbake::jme {

FrontEnd frontEnd();

/// The definitions in these .j3sn files, without their code.
std::vector<graph::Definition> describeNodes(Assets& assets, std::span<const std::string> files,
                                             Diagnostics& diagnostics);

} // namespace shaderbake::jme
