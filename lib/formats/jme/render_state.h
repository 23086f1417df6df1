#pragma once

#include "formats/jme/blocks.h"

namespace shaderbake::jme {

/// Adds what a RenderState block sets, in the engine's words.
void parseRenderState(const Statement& block, const BlockFile& file, std::map<std::string, std::string>& state);

} // namespace shaderbake::jme
