#pragma once

#include "formats/jme/blocks.h"
#include "glsl/language.h"

namespace shaderbake::jme {

/// The number in a language name such as GLSL150. Nothing after reporting an unknown one.
std::optional<int> parseLanguage(std::string_view word, const BlockFile& file);

/// What the engine compiles that language as on a desktop: 100 means 1.10, and 300 to 320 are ES.
glsl::Version versionOf(int language);

} // namespace shaderbake::jme
