#pragma once

#include "glsl/data_type.h"
#include "glsl/language.h"

#include <array>

namespace shaderbake::glsl {

/// What linking decided for one Variable: where it goes, and what must change for the stages to agree.
struct Placement {
    /// A Value's offset, a resource's binding, or an input's or output's location.
    /// An input or output with none is not connected, and becomes an ordinary variable.
    std::optional<std::uint32_t> number{};
    /// A Value's block.
    std::uint32_t blockBinding = 0;
    std::string blockName{};
    /// If not empty, it replaces an output's own: one for each member of a block, or else one.
    std::vector<Interpolation> interpolation{};

    // The rest is for OpenGL, whose linker compares more than Vulkan does.

    /// If specified, it replaces a uniform's own.
    Precision precision = Precision::Unspecified;
    /// Members of this uniform have another precision in another stage, so the whole stage must be highp.
    bool needsHighPrecision = false;
    /// Only the other end of this varying is invariant.
    bool becomesInvariant = false;
    /// Both ends of this varying have the same layout(location), and so may keep it.
    bool sharesLocation = false;
    /// Set, to the stage that reads it, if the two ends of this varying have different names.
    std::optional<Stage> renamedFor{};
    /// This unused uniform has another type in another stage, and must be left out.
    bool isOmitted = false;
    /// This sampler's layout(binding) would overlap the texture units of an array, and must be left out.
    bool losesBinding = false;

    auto operator<=>(const Placement&) const = default;
};

} // namespace shaderbake::glsl
