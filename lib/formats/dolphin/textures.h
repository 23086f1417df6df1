#pragma once

#include "formats/dolphin/properties.h"

namespace shaderbake::dolphin {

/// Checks a texture asset's `data`, its files, and that it suits the sampler that `use` binds it to.
void checkTexture(const Json& data, const Property& use, const Reader& reader);

} // namespace shaderbake::dolphin
