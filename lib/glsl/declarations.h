#pragma once

#include "glsl/fixed_function.h"
#include "glsl/modernize.h"

namespace shaderbake::glsl {

struct LiftingContext {
    const MappedText& source;
    const OriginalNames& originals;
    const StandIns& standIns;
    const AnalysisOptions& options;
};

/// Moves uniforms, inputs, outputs and blocks from the unit's code to its declarations and variables.
/// What does not parse as a declaration stays, for the compiler to explain. One with an error is reported and
/// replaced by a guess, so that the rest of the stage can still be compiled.
void liftDeclarations(Unit& unit, const LiftingContext& context, Diagnostics& diagnostics);

} // namespace shaderbake::glsl
