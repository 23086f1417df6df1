#pragma once

#include "formats/jme/blocks.h"

namespace shaderbake::jme {

/// Checks a texture value, options and then a path, and returns the path. The image itself is never read.
std::string parseTexture(std::string_view text, const BlockFile& file);

} // namespace shaderbake::jme
