// Stands in for the shaders that Dolphin generates. All that custom_main is given comes from attributes and uniforms,
// so that none of the author's code folds away.
#pragma once

#include "formats/dolphin/dialect.h"

namespace shaderbake::dolphin {

std::string_view vertexStage();

/// Follows the interface: the fragment stage's inputs, and a function that gathers them into a CustomShaderData.
std::string gatherInputs(const ShaderCode& code);

/// Follows the author's code.
std::string_view fragmentMain(Dialect dialect);

} // namespace shaderbake::dolphin
