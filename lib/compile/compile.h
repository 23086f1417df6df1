// The compilers. This folder is the only code that includes glslang, SPIRV-Tools and SPIRV-Cross.
#pragma once

#include "compile/job.h"

namespace shaderbake {

/// Builds glslang's tables of built-ins for the job's language, which is the slow part of a first compile.
/// Call it before forking workers, and from one thread.
void warmUpCompiler(const CompileJob& job);

/// GLSL -> SPIR-V -> optimise -> validate -> MSL and HLSL.
CompileResult compile(const CompileJob& job);

std::string disassemble(std::string_view spirv);

/// Compiles HLSL with glslang's front end for it, as a second opinion. Returns the errors.
std::string checkHlsl(const std::string& source, glsl::Stage stage, const std::string& entryPoint);

} // namespace shaderbake
