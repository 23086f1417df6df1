#include "bake/registers.h"

#include "target/allowances.h"

#include <algorithm>

namespace shaderbake {
namespace {

struct StageResource : Resource {
    bool isReached;

    std::uint32_t count() const { return std::max(arraySize, 1U); }
    bool isGathered() const { return binding <= materialBinding; }
};

/// One kind of slot in one target.
struct SlotClass {
    std::uint32_t Resource::*index;
    std::uint32_t capacity;
    bool (*holds)(const Resource&);
};

using Kind = Resource::Kind;

constexpr SlotClass samplerClass{&Resource::samplerIndex, samplerSlots,
                                 [](auto& r) { return r.kind == Kind::Texture; }};
constexpr std::array slotClasses{
    samplerClass,
    SlotClass{&Resource::hlslIndex, direct3dBlockSlots, [](auto& r) { return r.kind == Kind::UniformBlock; }},
    SlotClass{&Resource::hlslIndex, textureSlots, [](auto& r) { return r.kind == Kind::Texture || r.isReadOnly; }},
    SlotClass{&Resource::mslIndex, metalBufferSlots,
              [](auto& r) { return r.kind == Kind::UniformBlock || r.kind == Kind::StorageBuffer; }},
    SlotClass{&Resource::mslIndex, textureSlots,
              [](auto& r) { return r.kind == Kind::Texture || r.kind == Kind::Image; }},
};

bool overflows(const StageResource& resource, const SlotClass& slots) {
    return slots.holds(resource) && resource.*slots.index + resource.count() > slots.capacity;
}

/// The gathered blocks keep their slots. What the stage cannot reach comes last, and is dropped if that is too late.
void renumber(std::vector<StageResource>& resources, const SlotClass& slots) {
    std::uint32_t next = 0;
    for (const bool isReached : {true, false}) {
        for (StageResource& resource : resources) {
            if (slots.holds(resource) && resource.isGathered())
                next = std::max(next, resource.*slots.index + 1);
            else if (slots.holds(resource) && resource.isReached == isReached)
                resource.*slots.index = std::exchange(next, next + resource.count());
        }
    }
    std::erase_if(resources, [&](const StageResource& each) { return !each.isReached && overflows(each, slots); });
}

} // namespace

std::vector<ViewRegister> planViews(std::span<const LinkingStage> stages, const Layout& layout) {
    using enum glsl::Variable::Kind;
    std::map<std::uint32_t, std::pair<const glsl::Variable*, bool>> isWrittenByBinding;
    std::uint32_t colors = 0;
    for (const LinkingStage& stage : stages) {
        for (std::size_t i = 0; i < stage.placements.size(); ++i) {
            const glsl::Variable& variable = (*stage.variables)[i];
            const auto number = stage.placements[i].number;
            if (variable.kind == Output && stage.stage == Stage::Fragment)
                colors = std::max(colors, *number + variable.type.slots());
            if ((variable.kind == Image || variable.kind == StorageBuffer) && variable.reached)
                isWrittenByBinding.try_emplace(*number, &variable, false).first->second.second |=
                    !variable.isReadOnly || stage.stage == Stage::Compute;
        }
    }
    std::vector<ViewRegister> readOnly, moved;
    bool mustMove = false;
    std::uint32_t next = colors;
    for (const auto& [binding, entry] : isWrittenByBinding) {
        const auto [variable, isWritten] = entry;
        const Resource usual = layout.resourceOf(*variable);
        const std::uint32_t count = std::max(usual.arraySize, 1U);
        if (isWritten) {
            mustMove = mustMove || usual.hlslIndex < colors || usual.hlslIndex + count > direct3dViewSlots;
            moved.push_back({binding, std::exchange(next, next + count), false});
        } else {
            readOnly.push_back({binding, layout.spareIndexOf(*variable), true});
        }
    }
    if (mustMove)
        readOnly.insert(readOnly.end(), moved.begin(), moved.end());
    return readOnly;
}

std::vector<Resource> resourcesOf(std::span<const glsl::Variable> variables, const Layout& layout,
                                  std::span<const ViewRegister> views) {
    std::vector<StageResource> resources;
    for (const glsl::Variable& variable : variables) {
        if (!variable.mentioned || !variable.isUniform())
            continue;
        const std::uint32_t binding = layout.bindingOf(variable);
        const auto place = std::ranges::lower_bound(resources, binding, {}, &Resource::binding);
        if (place != resources.end() && place->binding == binding)
            continue;
        StageResource& resource = *resources.insert(place, {layout.resourceOf(variable), variable.reached});
        if (const auto view = std::ranges::find(views, binding, &ViewRegister::binding); view != views.end()) {
            resource.hlslIndex = view->index;
            resource.isReadOnly = view->isReadOnly;
        }
    }
    for (const SlotClass& slots : slotClasses) {
        // With more textures than samplers, no stage goes by the program's numbers for them.
        const bool isScarce = slots.index == samplerClass.index && layout.textureCount() > samplerSlots;
        if (isScarce ||
            std::ranges::any_of(resources, [&](const StageResource& each) { return overflows(each, slots); }))
            renumber(resources, slots);
    }
    return {resources.begin(), resources.end()};
}

} // namespace shaderbake
