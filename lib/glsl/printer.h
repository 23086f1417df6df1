#pragma once

#include "glsl/writer.h"

namespace shaderbake::glsl {

/// One token on each line. Equal code gives equal text whatever its layout,
/// and a compiler's line number, which is all that glslang gives, names one token.
std::string printForCompiler(const Output& output);

/// The index in `output.tokens` of what printForCompiler put on `line`. Negative for the directives.
std::ptrdiff_t tokenOnLine(const Output& output, std::size_t line);

/// Indented, a statement on each line.
std::string printForPeople(const Output& output);

} // namespace shaderbake::glsl
