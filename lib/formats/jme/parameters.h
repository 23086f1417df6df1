// Material parameters and their values, and the engine's world parameters.
#pragma once

#include "formats/jme/blocks.h"
#include "graph/graph.h"

namespace shaderbake::jme {

struct MaterialParameter : Parameter {
    Span where{};
};

/// Adds the statements of a MaterialParameters block. A name that is there already is replaced.
void parseParameters(const Statement& block, const BlockFile& file, std::vector<MaterialParameter>& parameters);

/// `text` as Parameter::defaultValue has it. Nothing after reporting a value that does not fit.
std::optional<std::string> parseValue(const Parameter& parameter, std::string_view text, const BlockFile& file);

/// How a node may read it.
graph::GraphParameter forGraph(const Parameter& parameter);

std::vector<graph::GraphParameter> worldParameters();

/// Adds the names in a WorldParameters block.
void parseWorldParameters(const Statement& block, const BlockFile& file, std::vector<std::string>& listed);

} // namespace shaderbake::jme
