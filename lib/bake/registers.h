// A program's resources have program-wide indices in Metal and Direct3D. This bends them, for one permutation, where
// they would break a rule of those targets.
#pragma once

#include "bake/link.h"

namespace shaderbake {

/// A Direct3D register that an image or a storage buffer has in one permutation, in place of its usual one.
struct ViewRegister {
    std::uint32_t binding, index;
    /// It is a t register.
    bool isReadOnly;
    auto operator<=>(const ViewRegister&) const = default;
};

/// All stages of a draw share the u registers with its colour outputs, so the u registers must start after those.
/// A buffer that no stage writes needs none of them.
std::vector<ViewRegister> planViews(std::span<const LinkingStage> stages, const Layout& layout);

/// The blocks, textures and images that a stage names, by binding. Where the program's index for one would be past a
/// target's last slot, the stage numbers all of that kind by itself.
std::vector<Resource> resourcesOf(std::span<const glsl::Variable> variables, const Layout& layout,
                                  std::span<const ViewRegister> views);

} // namespace shaderbake
