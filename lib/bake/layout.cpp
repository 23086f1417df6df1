#include "bake/layout.h"

#include "bake/locations.h"
#include "base/strings.h"

#include <algorithm>

namespace shaderbake {
namespace {

using VariableKind = glsl::Variable::Kind;

/// In the order in which they get their ids.
constexpr std::array<std::pair<VariableKind, Resource::Kind>, 9> resourceKinds{{
    {VariableKind::Texture, Resource::Kind::Texture},
    {VariableKind::Image, Resource::Kind::Image},
    {VariableKind::UniformBlock, Resource::Kind::UniformBlock},
    {VariableKind::StorageBuffer, Resource::Kind::StorageBuffer},
    {VariableKind::SeparateTexture, Resource::Kind::SeparateTexture},
    {VariableKind::Sampler, Resource::Kind::Sampler},
    {VariableKind::InputAttachment, Resource::Kind::InputAttachment},
    {VariableKind::AccelerationStructure, Resource::Kind::AccelerationStructure},
    {VariableKind::PushConstants, Resource::Kind::PushConstants},
}};

Resource layOutShared(const SharedBlock& block) {
    Resource resource{.name = block.name, .kind = Resource::Kind::UniformBlock, .isShared = true};
    for (const auto& [name, type, where] : block.members) {
        const glsl::Std140 packed = std140Of(type);
        const std::uint32_t offset = glsl::roundUp(resource.size, packed.alignment);
        resource.members.push_back(
            {name, type.name, offset, packed.size, type.arraySize(), packed.arrayStride, packed.matrixStride});
        resource.size = offset + packed.size;
    }
    return resource;
}

} // namespace

Layout::Layout(const Program& program, const BakeOptions& options, std::span<const DeclaredVariable> declared,
               std::vector<const glsl::Variable*> seen)
    : program_(&program), options_(&options) {
    for (const DeclaredVariable& entry : declared)
        reserve(entry.variable).isResizable |= entry.isResizable;
    // By name, so that the order of the permutations does not show.
    std::ranges::stable_sort(seen, {}, &glsl::Variable::name);
    for (const glsl::Variable* variable : seen) {
        Slot& slot = reserve(*variable);
        if (variable->kind == VariableKind::Input && variable->location && !slot.number)
            slot.number = variable->location;
    }
    addGatheredBlocks();
    assignOffsets();
    addResources();
    pools_ = assignProgramSlots(resources_, program, options);
    assignLocations();
}

Layout::Key Layout::keyOf(const glsl::Variable& variable) const {
    const bool isLowered = variable.kind == VariableKind::PushConstants && options_->bindings.lowersPushConstants();
    const VariableKind kind = isLowered ? VariableKind::UniformBlock : variable.kind;
    if (program_->dialect.isVulkan)
        return {kind, variable.name, variable.set.value_or(0), variable.binding};
    return {kind, variable.name, {}, {}};
}

Layout::Slot& Layout::reserve(const glsl::Variable& variable) {
    const auto [entry, isNew] = indices_.try_emplace(keyOf(variable), slots_.size());
    Slot& slot = isNew ? slots_.emplace_back(Slot{std::get<0>(entry->first), variable.name}) : slots_[entry->second];
    const glsl::Std140 packed = std140Of(variable.type);
    slot.size = std::max(slot.size, variable.kind == VariableKind::Value   ? packed.size
                                    : variable.kind == VariableKind::Input ? variable.type.slots()
                                                                           : variable.type.arraySize());
    slot.isStandIn = variable.isStandIn;
    slot.isUnbounded = slot.isUnbounded || variable.isUnbounded;
    slot.alignment = std::max(slot.alignment, packed.alignment);
    slot.stages |= 1U << static_cast<unsigned>(variable.stage);
    if (!slot.authorsBinding && (variable.set || variable.binding))
        std::tie(slot.authorsSet, slot.authorsBinding) = std::tie(variable.set, variable.binding);
    return slot;
}

std::uint32_t Layout::blockOf(const std::string& name) const {
    for (std::uint32_t id = materialBinding + 1; id < gatheredCount_; ++id)
        if (findNamed(resources_[id].resource.members, name))
            return id;
    return name.starts_with(program_->dialect.worldPrefix) ? worldBinding : materialBinding;
}

void Layout::addGatheredBlocks() {
    for (const char* name : {"World", "Material"})
        resources_.push_back({.resource = {.name = name, .kind = Resource::Kind::UniformBlock}, .isEmpty = true});
    // These keep their places even if nothing is read from them, so that all programs bind them alike.
    for (const SharedBlock& block :
         program_->dialect.isVulkan ? std::span<const SharedBlock>() : program_->sharedBlocks)
        resources_.push_back({layOutShared(block)});
    gatheredCount_ = static_cast<std::uint32_t>(resources_.size());
}

/// Arrays whose size can change go late, where they move nothing else of the author's. Last come the stand-ins for
/// built-ins, which are known only from the permutations at hand.
void Layout::assignOffsets() {
    for (const int rank : {0, 1, 2}) {
        for (Slot& slot : slots_) {
            if (slot.kind != VariableKind::Value || (slot.isStandIn ? 2 : int{slot.isResizable}) != rank)
                continue;
            ProgramResource& block = resources_[blockOf(slot.name)];
            block.isEmpty = false;
            if (block.resource.isShared) {
                slot.number = findNamed(block.resource.members, slot.name)->offset;
            } else {
                slot.number = glsl::roundUp(block.resource.size, slot.alignment);
                block.resource.size = *slot.number + slot.size;
            }
        }
    }
    for (ProgramResource& block : resources_)
        block.resource.size = glsl::roundUp(block.resource.size, 16);
}

void Layout::addResources() {
    for (const auto& [variableKind, kind] : resourceKinds) {
        for (Slot& slot : slots_) {
            if (slot.kind != variableKind)
                continue;
            slot.number = static_cast<std::uint32_t>(resources_.size());
            resources_.push_back(
                {{.name = slot.name, .kind = kind, .arraySize = slot.size, .isUnbounded = slot.isUnbounded},
                 slot.authorsSet,
                 slot.authorsBinding,
                 slot.stages});
        }
    }
}

void Layout::assignLocations() {
    const SourceDialect& dialect = program_->dialect;
    const auto rankOf = [&](const Slot& slot) {
        if (slot.isStandIn)
            return slot.name == dialect.fixedFunctionPrefix + "Vertex" ? 1 : 3;
        return slot.name == dialect.positionAttribute ? 0 : 2;
    };
    LocationPool pool;
    for (const Slot& slot : slots_)
        if (slot.kind == VariableKind::Input && slot.number)
            pool.take(*slot.number, slot.size);
    for (const int rank : {0, 1, 2, 3})
        for (Slot& slot : slots_)
            if (slot.kind == VariableKind::Input && !slot.number && rankOf(slot) == rank)
                slot.number = pool.takeLowest(slot.size);
}

glsl::Placement Layout::place(const glsl::Variable& variable, glsl::Dialect dialect) const {
    // Branches may give one attribute different locations.
    if (variable.kind == VariableKind::Input)
        return {variable.location ? variable.location : slotOf(variable).number};
    const std::uint32_t id = idOf(variable);
    if (variable.kind == VariableKind::Value)
        return {slotOf(variable).number, id, resources_[id].resource.name};
    // Nothing renumbers OpenGL's GLSL later.
    return {dialect.vulkan ? id : resources_[id].resource.binding};
}

std::uint32_t Layout::idOf(const glsl::Variable& uniform) const {
    return uniform.kind == VariableKind::Value ? blockOf(uniform.name) : slotOf(uniform).number.value();
}

Resource Layout::resourceOf(const glsl::Variable& uniform) const {
    Resource resource = resources_[idOf(uniform)].resource;
    if (uniform.kind == VariableKind::Value)
        return resource;
    resource.type = resource.isBuffer() ? "" : uniform.type.name;
    resource.arraySize = uniform.type.arraySize();
    resource.isUnbounded = uniform.isUnbounded;
    resource.inputAttachmentIndex = uniform.inputAttachmentIndex;
    return resource;
}

std::uint32_t Layout::samplerCount() const {
    std::uint32_t count = 0;
    for (const ProgramResource& each : resources_)
        count += each.resource.hasSampler() ? std::max(each.resource.arraySize, 1U) : 0;
    return count;
}

} // namespace shaderbake
