#pragma once

#include "bake/declared.h"
#include "glsl/placement.h"
#include "program/reflection.h"

namespace shaderbake {

/// One program's offsets, bindings and attribute locations, shared by all its stages, permutations and targets.
/// Where a target lacks room for them all, locations.h and registers.h make room in each permutation.
class Layout {
public:
    Layout() = default;
    /// `seen` are the uniforms and attributes that the permutations at hand turned out to use.
    Layout(const SourceDialect& dialect, std::span<const DeclaredVariable> declared,
           std::vector<const glsl::Variable*> seen);

    /// For a uniform or attribute among those.
    glsl::Placement place(const glsl::Variable& variable) const;
    /// For a uniform among those. A loose value gives its gathered block.
    std::uint32_t bindingOf(const glsl::Variable& uniform) const;
    Resource resourceOf(const glsl::Variable& uniform) const;
    /// A second index that is kept free: a Metal buffer for an image's atomic operations, or a t register for a
    /// storage buffer that is only read.
    std::uint32_t spareIndexOf(const glsl::Variable& uniform) const { return slotOf(uniform).spareIndex; }
    /// Counting each element of an array.
    std::uint32_t textureCount() const { return textureCount_; }

private:
    struct Slot {
        glsl::Variable::Kind kind;
        std::string name;
        /// Bytes for a value, elements for a resource, locations for an attribute.
        std::uint32_t size = 0, alignment = 1;
        bool isResizable = false, isStandIn = false;
        /// The offset, binding or location.
        std::optional<std::uint32_t> number{};
        std::uint32_t mslIndex = 0, hlslIndex = 0, spareIndex = 0;
    };

    Slot& reserve(const glsl::Variable& variable);
    const Slot& slotOf(const glsl::Variable& variable) const {
        return slots_[indices_.at({variable.kind, variable.name})];
    }
    std::uint32_t blockOf(const std::string& name) const {
        return name.starts_with(worldPrefix_) ? worldBinding : materialBinding;
    }
    void assignOffsets();
    void assignBindings();
    void assignLocations(const SourceDialect& dialect);

    std::string worldPrefix_;
    std::vector<Slot> slots_;
    std::map<std::pair<glsl::Variable::Kind, std::string>, std::size_t> indices_;
    std::array<std::uint32_t, 2> blockSizes_{};
    std::uint32_t textureCount_ = 0;
};

} // namespace shaderbake
