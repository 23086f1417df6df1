#pragma once

#include "base/diagnostic.h"
#include "base/mapped_text.h"

#include <optional>

namespace shaderbake::jme {

/// Expands `#for i=0..4 ( template )` and `#struct`. As in the engine, this goes by lines and substrings,
/// blind to comments and #if: `m_Map$i` is not a token. Nothing after reporting a fault.
std::optional<MappedText> expandLoopsAndStructs(const SourceFile& file, Diagnostics& diagnostics);

} // namespace shaderbake::jme
