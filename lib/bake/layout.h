#pragma once

#include "bake/declared.h"
#include "bake/program_slots.h"
#include "glsl/placement.h"

namespace shaderbake {

/// One program's offsets, bindings and attribute locations, shared by all its stages, permutations and targets.
/// Where a target lacks room for them all, locations.h and registers.h make room in each permutation.
///
/// Each resource has an id. The compiler is given that as its binding in set 0, whatever the binding model, so that
/// one number names a resource throughout a job. The model's own numbers are put in last.
class Layout {
public:
    Layout() = default;
    /// `seen` are the uniforms and attributes that the permutations at hand turned out to use.
    Layout(const Program& program, const BakeOptions& options, std::span<const DeclaredVariable> declared,
           std::vector<const glsl::Variable*> seen);

    /// For a uniform or attribute among those.
    glsl::Placement place(const glsl::Variable& variable, glsl::Dialect dialect) const;
    /// For a uniform among those. A loose value gives its gathered block.
    std::uint32_t idOf(const glsl::Variable& uniform) const;
    Resource resourceOf(const glsl::Variable& uniform) const;
    std::uint32_t spareIndexOf(const glsl::Variable& uniform) const { return resources_[idOf(uniform)].spareIndex; }
    /// The World and Material blocks, and then the shared ones.
    bool isGathered(std::uint32_t id) const { return id < gatheredCount_; }
    /// Counting each element of an array.
    std::uint32_t samplerCount() const;
    /// The numbers that the program-wide resources have.
    const SlotPools& pools() const { return pools_; }
    const Program& program() const { return *program_; }
    const BakeOptions& options() const { return *options_; }
    BindingModel::Kind model() const { return options_->bindings.kindFor(program_->dialect); }

private:
    struct Slot {
        glsl::Variable::Kind kind;
        std::string name;
        /// Bytes for a value, elements for a resource, locations for an attribute.
        std::uint32_t size = 0, alignment = 1;
        bool isResizable = false, isStandIn = false, isUnbounded = false;
        /// The offset, id or location.
        std::optional<std::uint32_t> number{};
        std::optional<std::uint32_t> authorsSet{}, authorsBinding{};
        std::uint32_t stages = 0;
    };
    /// In Vulkan's GLSL, two stages may use one name for what they bind apart.
    using Key =
        std::tuple<glsl::Variable::Kind, std::string, std::optional<std::uint32_t>, std::optional<std::uint32_t>>;

    Key keyOf(const glsl::Variable& variable) const;
    Slot& reserve(const glsl::Variable& variable);
    const Slot& slotOf(const glsl::Variable& variable) const { return slots_[indices_.at(keyOf(variable))]; }
    std::uint32_t blockOf(const std::string& name) const;
    void addGatheredBlocks();
    void assignOffsets();
    void addResources();
    void assignLocations();

    const Program* program_ = nullptr;
    const BakeOptions* options_ = nullptr;
    std::vector<Slot> slots_;
    std::map<Key, std::size_t> indices_;
    /// By id.
    std::vector<ProgramResource> resources_;
    std::uint32_t gatheredCount_ = 0;
    SlotPools pools_;
};

} // namespace shaderbake
