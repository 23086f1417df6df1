#pragma once

#include "base/diagnostic.h"
#include "glsl/token.h"

namespace shaderbake::iris {

/// Reports what we read past and Iris does not: a file's encoding, and directives that are misspelt.
void checkText(const SourceFile& file, glsl::Tokens tokens, Diagnostics& diagnostics);

} // namespace shaderbake::iris
