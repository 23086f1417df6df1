// A program's resources have program-wide indices in Metal and Direct3D. This bends them, for one permutation, where
// they would break a rule of those targets.
#pragma once

#include "bake/link.h"

#include <algorithm>

namespace shaderbake {

/// A Direct3D register that an image or a storage buffer has in one permutation, in place of its usual one.
struct ViewRegister {
    std::uint32_t id, index;
    /// It is a t register.
    bool isReadOnly;
    auto operator<=>(const ViewRegister&) const = default;
};

/// All stages of a draw share the u registers with its colour outputs, so the u registers must start after those.
/// A buffer that no stage writes needs none of them.
std::vector<ViewRegister> planViews(std::span<const LinkingStage> stages, const Layout& layout);

/// A resource as one stage of one permutation has it.
struct StageResource : Resource {
    /// As Layout::idOf and Layout::spareIndexOf give them.
    std::uint32_t id, spareIndex;
    bool isReached;
    /// For a gathered block, its first member.
    const glsl::Variable* variable;

    std::uint32_t count() const { return std::max(arraySize, 1U); }
};

/// The resources that a stage names, as the binding model has them. Where the program's index for one would be past a
/// target's last slot, the stage numbers all of that kind by itself.
std::vector<StageResource> resourcesOf(std::span<const glsl::Variable> variables, Stage stage, const Layout& layout,
                                       std::span<const ViewRegister> views);

} // namespace shaderbake
