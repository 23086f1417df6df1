#include "bake/layout.h"

#include "bake/locations.h"

#include <algorithm>

namespace shaderbake {

using enum glsl::Variable::Kind;

Layout::Layout(const SourceDialect& dialect, std::span<const DeclaredVariable> declared,
               std::vector<const glsl::Variable*> seen)
    : worldPrefix_(dialect.worldPrefix) {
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
    assignLocations(dialect);
}

Layout::Slot& Layout::reserve(const glsl::Variable& variable) {
    const auto [entry, isNew] = indices_.try_emplace({variable.kind, variable.name}, slots_.size());
    Slot& slot = isNew ? slots_.emplace_back(Slot{variable.kind, variable.name}) : slots_[entry->second];
    const glsl::Std140 packed = std140Of(variable.type);
    slot.size = std::max(slot.size, variable.kind == Value   ? packed.size
                                    : variable.kind == Input ? variable.type.slots()
                                                             : std::max(variable.type.arraySize(), 1U));
    slot.isStandIn = variable.isStandIn;
    slot.alignment = std::max(slot.alignment, packed.alignment);
    return slot;
}

/// Arrays whose size can change go late, where they move nothing else of the author's. Last come the stand-ins for
/// built-ins, which are known only from the permutations at hand.
void Layout::assignOffsets() {
    for (const int rank : {0, 1, 2}) {
        for (Slot& slot : slots_) {
            if (slot.kind != Value || (slot.isStandIn ? 2 : int{slot.isResizable}) != rank)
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
    for (Slot& slot : slots_) {
        if (slot.kind == Image || slot.kind == StorageBuffer) {
            std::uint32_t& next = slot.kind == Image ? mslBuffer : hlslT;
            slot.spareIndex = std::exchange(next, next + slot.size);
        }
    }
}

void Layout::assignLocations(const SourceDialect& dialect) {
    const auto rankOf = [&](const Slot& slot) {
        if (slot.isStandIn)
            return slot.name == dialect.fixedFunctionPrefix + "Vertex" ? 1 : 3;
        return slot.name == dialect.positionAttribute ? 0 : 2;
    };
    LocationPool pool;
    for (const Slot& slot : slots_)
        if (slot.kind == Input && slot.number)
            pool.take(*slot.number, slot.size);
    for (const int rank : {0, 1, 2, 3})
        for (Slot& slot : slots_)
            if (slot.kind == Input && !slot.number && rankOf(slot) == rank)
                slot.number = pool.takeLowest(slot.size);
}

glsl::Placement Layout::place(const glsl::Variable& variable) const {
    // Branches may give one attribute different locations.
    const bool hasOwn = variable.kind == Input && variable.location;
    return {hasOwn ? variable.location : slotOf(variable).number, blockOf(variable.name)};
}

std::uint32_t Layout::bindingOf(const glsl::Variable& uniform) const {
    return uniform.kind == Value ? blockOf(uniform.name) : *slotOf(uniform).number;
}

Resource Layout::resourceOf(const glsl::Variable& uniform) const {
    const std::uint32_t binding = bindingOf(uniform);
    if (uniform.kind == Value)
        return {.name = std::string(glsl::gatheredBlockNames[binding]),
                .kind = Resource::Kind::UniformBlock,
                .binding = binding,
                .mslIndex = binding,
                .hlslIndex = binding,
                .size = blockSizes_[binding]};
    const Slot& slot = slotOf(uniform);
    return {.name = uniform.name,
            .kind = uniform.kind == Texture        ? Resource::Kind::Texture
                    : uniform.kind == Image        ? Resource::Kind::Image
                    : uniform.kind == UniformBlock ? Resource::Kind::UniformBlock
                                                   : Resource::Kind::StorageBuffer,
            .type = uniform.kind == Texture || uniform.kind == Image ? uniform.type.name : "",
            .binding = binding,
            .mslIndex = slot.mslIndex,
            .hlslIndex = slot.hlslIndex,
            .arraySize = uniform.type.arraySize(),
            .samplerIndex = uniform.kind == Texture ? slot.hlslIndex : 0};
}

} // namespace shaderbake
