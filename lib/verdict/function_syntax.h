#pragma once

#include "base/diagnostic.h"
#include "glsl/language.h"
#include "glsl/token.h"

namespace shaderbake::verdict {

/// Reports the first syntax error in a function that the engine parses and then drops, so that no compiler sees it.
/// Names are not looked up: any of them may be a type.
void checkDroppedFunction(glsl::Tokens function, glsl::Version version, const MappedText& source,
                          Diagnostics& diagnostics);

} // namespace shaderbake::verdict
