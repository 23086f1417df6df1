#include "bake/layout.h"

#include "glsl/types.h"

#include <algorithm>
#include <set>

namespace shaderbake {
namespace {

constexpr std::array<std::string_view, 2> blockNames{"World", "Material"};

} // namespace

using enum glsl::Variable::Kind;

Layout::Layout(const SourceRules& rules, std::span<const DeclaredVariable> declared,
               std::vector<const glsl::Variable*> seen)
    : worldPrefix_(rules.worldPrefix) {
    for (const DeclaredVariable& entry : declared)
        reserve(entry.variable).isResizable |= entry.isResizable;
    // By name, so that the order of the permutations does not show.
    std::ranges::stable_sort(seen, {}, &glsl::Variable::name);
    for (const glsl::Variable* variable : seen) {
        Slot& slot = reserve(*variable);
        if (variable->kind == Input && variable->location && !slot.number)
            slot.number = variable->location;
    }
    assignOffsets();
    assignBindings();
    assignLocations(rules.positionAttribute);
}

Layout::Slot& Layout::reserve(const glsl::Variable& variable) {
    const auto [entry, isNew] = indices_.try_emplace({variable.kind, variable.name}, slots_.size());
    Slot& slot = isNew ? slots_.emplace_back(Slot{variable.kind, variable.name}) : slots_[entry->second];
    const auto packed =
        glsl::Std140::of(glsl::ValueType::parse(variable.type).value_or(glsl::ValueType{}), variable.arraySize);
    slot.size = std::max(slot.size, variable.kind == Value   ? packed.size
                                    : variable.kind == Input ? variable.slots
                                                             : std::max(variable.arraySize, 1U));
    slot.alignment = std::max(slot.alignment, packed.alignment);
    return slot;
}

/// Arrays whose size can change go last, where they move nothing else.
void Layout::assignOffsets() {
    for (const bool resizable : {false, true}) {
        for (Slot& slot : slots_) {
            if (slot.kind != Value || slot.isResizable != resizable)
                continue;
            std::uint32_t& end = blockSizes_[blockOf(slot.name)];
            slot.number = glsl::roundUp(end, slot.alignment);
            end = *slot.number + slot.size;
        }
    }
    for (std::uint32_t& size : blockSizes_)
        size = glsl::roundUp(size, 16);
}

void Layout::assignBindings() {
    std::uint32_t binding = 2, mslBuffer = 2, mslTexture = 0, hlslB = 2, hlslT = 0, hlslU = 0;
    for (const auto kind : {Texture, Image, UniformBlock, StorageBuffer}) {
        for (Slot& slot : slots_) {
            if (slot.kind != kind)
                continue;
            const auto take = [&](std::uint32_t& next) { return std::exchange(next, next + slot.size); };
            slot.number = binding++;
            slot.mslIndex = take(kind == Texture || kind == Image ? mslTexture : mslBuffer);
            slot.hlslIndex = take(kind == Texture ? hlslT : kind == UniformBlock ? hlslB : hlslU);
        }
    }
    textureCount_ = hlslT;
}

void Layout::assignLocations(const std::string& position) {
    std::set<std::uint32_t> taken;
    const auto isFree = [&](std::uint32_t first, std::uint32_t count) {
        return taken.lower_bound(first) == taken.lower_bound(first + count);
    };
    // The author's own locations, then the position, then the rest.
    for (const int round : {0, 1, 2}) {
        for (Slot& slot : slots_) {
            if (slot.kind != Input || (round == 0) != slot.number.has_value() || (round == 1 && slot.name != position))
                continue;
            std::uint32_t location = slot.number.value_or(0);
            while (round > 0 && !isFree(location, slot.size))
                ++location;
            slot.number = location;
            for (std::uint32_t i = 0; i < slot.size; ++i)
                taken.insert(location + i);
        }
    }
}

glsl::Placement Layout::place(const glsl::Variable& variable) const {
    const std::uint32_t block = blockOf(variable.name);
    return {slotOf(variable).number, block, blockNames[block]};
}

std::vector<Resource> Layout::resourcesOf(std::span<const glsl::Variable> variables) const {
    std::map<std::uint32_t, Resource> byBinding;
    for (const glsl::Variable& variable : variables) {
        if (!variable.mentioned || variable.kind == Input || variable.kind == Output)
            continue;
        if (variable.kind == Value) {
            const std::uint32_t block = blockOf(variable.name);
            byBinding.try_emplace(block, Resource{std::string(blockNames[block]),
                                                  Resource::Kind::UniformBlock,
                                                  {},
                                                  block,
                                                  block,
                                                  block,
                                                  0,
                                                  blockSizes_[block]});
            continue;
        }
        const Slot& slot = slotOf(variable);
        const bool isBlock = variable.kind == UniformBlock || variable.kind == StorageBuffer;
        const auto kind = variable.kind == Texture        ? Resource::Kind::Texture
                          : variable.kind == Image        ? Resource::Kind::Image
                          : variable.kind == UniformBlock ? Resource::Kind::UniformBlock
                                                          : Resource::Kind::StorageBuffer;
        byBinding[*slot.number] = {variable.name,     kind,          isBlock ? "" : variable.type,
                                   *slot.number,      slot.mslIndex, slot.hlslIndex,
                                   variable.arraySize};
    }
    // With more textures than sampler slots, each stage packs those that it can reach.
    std::vector<Resource> resources;
    std::uint32_t nextSampler = 0;
    for (auto& [binding, resource] : byBinding) {
        const auto variable = std::ranges::find(variables, resource.name, &glsl::Variable::name);
        if (resource.kind == Resource::Kind::Texture)
            resource.samplerIndex =
                textureCount_ <= samplerSlots
                    ? resource.hlslIndex
                    : std::exchange(nextSampler,
                                    nextSampler + (variable->reached ? std::max(resource.arraySize, 1U) : 0));
        resources.push_back(std::move(resource));
    }
    return resources;
}

} // namespace shaderbake
