#pragma once

#include "compile/job.h"
#include "glsl/writer.h"
#include "program/program.h"

namespace shaderbake {

/// What a compiler was given, and where that came from.
struct CompiledText {
    const glsl::Output& output;
    const StageSource& source;
    /// What it was compiled as, and what the author wrote it in.
    glsl::Dialect dialect;
    glsl::Version sourceVersion;
    /// For advice on names.
    std::span<const Axis> axes;
    std::span<const glsl::Variable> variables;
};

/// Puts the compiler's complaints at the author's file and line, in the author's names, without those that only follow
/// from others.
void reportCompilerFaults(std::span<const CompileFault> faults, const CompiledText& stage, Diagnostics& diagnostics);

/// The name that one of those diagnostics finds no declaration for. Empty if it is about something else.
std::string missingNameOf(const Diagnostic& diagnostic);

} // namespace shaderbake
