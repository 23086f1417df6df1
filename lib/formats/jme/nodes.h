#pragma once

#include "formats/jme/definitions.h"

namespace shaderbake::jme {

/// The nodes of a VertexShaderNodes or FragmentShaderNodes block.
/// `embedded` are the definitions that a node may name without a path.
std::vector<graph::Node> parseNodes(const Statement& block, const BlockFile& file, Definitions& definitions,
                                    const Definitions::Entries& embedded);

} // namespace shaderbake::jme
