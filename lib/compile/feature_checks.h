// What a target's compiler would refuse, though SPIRV-Cross writes it without complaint.
#pragma once

#include "compile/spirv_module.h"

namespace shaderbake::spirv {

/// Each kind of fault once, at its first use. Shader models below 6.0 are compiled by FXC, and the rest by DXC.
std::vector<CompileFault> checkForHlsl(Module& module, const CompileJob& job);
std::vector<CompileFault> checkForMsl(Module& module, const CompileJob& job);

} // namespace shaderbake::spirv
