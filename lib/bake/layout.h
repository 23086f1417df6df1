#pragma once

#include "bake/declared.h"
#include "program/reflection.h"

namespace shaderbake {

/// Metal and Direct3D 11 have this many sampler slots.
inline constexpr std::uint32_t samplerSlots = 16;

/// One program's offsets, bindings and attribute locations, shared by all its stages, permutations and targets.
class Layout {
public:
    Layout() = default;
    /// `seen` are the uniforms and attributes that the permutations at hand turned out to use.
    Layout(const SourceRules& rules, std::span<const DeclaredVariable> declared,
           std::vector<const glsl::Variable*> seen);

    /// For a uniform or attribute among those.
    glsl::Placement place(const glsl::Variable& variable) const;
    /// The blocks, textures and images that a stage with these variables names, by binding.
    std::vector<Resource> resourcesOf(std::span<const glsl::Variable> variables) const;

private:
    struct Slot {
        glsl::Variable::Kind kind;
        std::string name;
        /// Bytes for a value, elements for a resource, locations for an attribute.
        std::uint32_t size = 0, alignment = 1;
        bool isResizable = false;
        /// The offset, binding or location.
        std::optional<std::uint32_t> number{};
        std::uint32_t mslIndex = 0, hlslIndex = 0;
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
    void assignLocations(const std::string& position);

    std::string worldPrefix_;
    std::vector<Slot> slots_;
    std::map<std::pair<glsl::Variable::Kind, std::string>, std::size_t> indices_;
    std::array<std::uint32_t, 2> blockSizes_{};
    std::uint32_t textureCount_ = 0;
};

} // namespace shaderbake
