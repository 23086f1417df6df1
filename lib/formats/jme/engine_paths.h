// For --compat jme: paths that lead to a file here, but that the engine's asset manager cannot load.
#pragma once

#include "formats/jme/blocks.h"

namespace shaderbake::jme {

enum class AssetKind { Shader, Import, NodeDefinitions, MaterialDefinition };

/// `path` as it is written at `reference`. A file that is missing here too is left for the caller to report.
void checkEnginePath(const Context& context, AssetKind kind, std::string_view path, Span reference);

} // namespace shaderbake::jme
