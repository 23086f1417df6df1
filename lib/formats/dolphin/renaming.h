// Several mods can land in one pixel shader, so Dolphin gives each one's globals a suffix. It replaces their names as
// plain text, wherever they occur. That is harmless within the author's own words, which all change alike, and fatal
// within any other: a global `color` turns data.final_color into data.final_color_0.
#pragma once

#include "formats/dolphin/draws.h"

namespace shaderbake::dolphin {

/// Reports each global whose renaming breaks the shader. `provided` are the words of Dolphin's interface.
/// Returns the names that are renamed without harm.
WordSet checkRenaming(const ShaderCode& code, const Draws& draws, const WordSet& provided, Diagnostics& diagnostics);

} // namespace shaderbake::dolphin
