#pragma once

#include "base/source.h"

namespace shaderbake::dolphin {

/// The names that Dolphin takes for a shader's globals, in the order that it meets them.
///
/// It goes by characters, not tokens, and so must this, or it would not make the same mistakes. Outside braces it
/// takes what follows "#define", and the last word before '(' or '='. Inside braces it only counts braces, those in
/// comments too. A name is empty where Dolphin misses the one after "#define".
std::vector<Span> collectNames(const SourceFile& file);

} // namespace shaderbake::dolphin
