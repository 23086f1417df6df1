#pragma once

#include "glsl/unit.h"
#include "permute/scripts.h"

namespace shaderbake {

struct DeclaredVariable {
    glsl::Variable variable;
    /// Its size depends on a macro.
    bool isResizable;
};

/// The uniforms and attributes that a program's text declares under any #if, in order, as far as they can be read
/// without preprocessing. Laying these out first keeps the layout the same whichever permutations are baked.
std::vector<DeclaredVariable> findDeclared(const ProgramScripts& scripts);

} // namespace shaderbake
