#pragma once

#include "glsl/modernize.h"

namespace shaderbake::glsl {

struct LiftingContext {
    const MappedText& source;
    const OriginalNames& originals;
    bool mergeDuplicates;
};

/// Moves uniforms, inputs, outputs and blocks from the unit's code to its declarations and variables.
/// What does not parse as a declaration stays, for the compiler to explain.
void liftDeclarations(Unit& unit, const LiftingContext& context, Diagnostics& diagnostics);

} // namespace shaderbake::glsl
