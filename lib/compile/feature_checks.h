// What a target's compiler would refuse, though SPIRV-Cross writes it without complaint.
#pragma once

#include "compile/spirv_module.h"

namespace shaderbake::spirv {

/// Earlier shader models are compiled by FXC.
inline constexpr std::uint32_t firstDxcModel = 60;

/// Each kind of fault once, at its first use.
std::vector<CompileFault> checkForHlsl(Module& module, const CompileJob& job);
std::vector<CompileFault> checkForMsl(Module& module, const CompileJob& job);
std::vector<CompileFault> checkForWgsl(Module& module, const CompileJob& job);

} // namespace shaderbake::spirv
