#pragma once

#include "bake/declared.h"

namespace shaderbake {

/// The uniforms and attributes, under any #if, that findDeclared cannot see: those that a macro declares, and the
/// leaves of uniform structs. Knowing them keeps their places the same whichever permutations are baked.
std::vector<glsl::Variable> findHiddenDeclarations(const ProgramScripts& scripts,
                                                   std::span<const DeclaredVariable> declared);

/// What findDeclared gives for other source: the resources and attributes of every #if branch.
std::vector<DeclaredVariable> findVulkanDeclarations(const ProgramScripts& scripts);

} // namespace shaderbake
