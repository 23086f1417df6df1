#include "bake/registers.h"

#include "bake/sdl3.h"
#include "target/allowances.h"

#include <algorithm>

namespace shaderbake {
namespace {

/// One kind of slot in one target.
struct SlotClass {
    std::uint32_t Resource::*index;
    std::uint32_t capacity;
    bool (*holds)(const Resource&);
};

constexpr SlotClass samplerClass{&Resource::samplerIndex, samplerSlots, [](auto& r) { return r.hasSampler(); }};
constexpr std::array slotClasses{
    samplerClass,
    SlotClass{&Resource::hlslIndex, direct3dBlockSlots, [](auto& r) { return r.direct3dRegister() == "b"; }},
    SlotClass{&Resource::hlslIndex, textureSlots, [](auto& r) { return r.direct3dRegister() == "t"; }},
    SlotClass{&Resource::mslIndex, metalBufferSlots, [](auto& r) { return r.metalSlot() == "buffer"; }},
    SlotClass{&Resource::mslIndex, textureSlots, [](auto& r) { return r.metalSlot() == "texture"; }},
};

bool overflows(const StageResource& resource, const SlotClass& slots) {
    return slots.holds(resource) && resource.*slots.index + resource.count() > slots.capacity;
}

/// What the stage cannot reach comes last. With `auto`, the gathered blocks keep their slots, and what then comes too
/// late is dropped.
void renumber(std::vector<StageResource>& resources, const SlotClass& slots, const Layout& layout) {
    const bool isAuto = layout.model() == BindingModel::Kind::Auto && !layout.program().dialect.isVulkan;
    std::uint32_t next = 0;
    for (const bool isReached : {true, false}) {
        for (StageResource& resource : resources) {
            if (slots.holds(resource) && isAuto && layout.isGathered(resource.id))
                next = std::max(next, resource.*slots.index + 1);
            else if (slots.holds(resource) && resource.isReached == isReached)
                resource.*slots.index = std::exchange(next, next + resource.count());
        }
    }
    if (isAuto)
        std::erase_if(resources, [&](const StageResource& each) { return !each.isReached && overflows(each, slots); });
}

void fitTargets(std::vector<StageResource>& resources, const Layout& layout) {
    // From model 5.1 a register can have any number, so those that the author or a map chose can stay.
    const bool keepsRegisters = layout.options().hasRegisterSpaces() && layout.model() != BindingModel::Kind::Auto;
    for (const SlotClass& slots : slotClasses) {
        // With more textures than samplers, no stage goes by the program's numbers for them.
        const bool isScarce = slots.index == samplerClass.index && layout.samplerCount() > samplerSlots;
        if (!(keepsRegisters && slots.index == &Resource::hlslIndex) &&
            (isScarce ||
             std::ranges::any_of(resources, [&](const StageResource& each) { return overflows(each, slots); })))
            renumber(resources, slots, layout);
    }
}

/// Applies the rules of a project's map that are for this stage alone.
void applyStageRules(std::vector<StageResource>& resources, Stage stage, const Layout& layout) {
    SlotPools bindings = layout.pools(), others;
    const auto ruleOf = [&](const Resource& each) { return layout.options().bindings.find(stage, each.kind); };
    // What a rule leaves alone is taken first, and so keeps its number.
    for (const bool moves : {false, true}) {
        for (StageResource& each : resources) {
            const BindingRule& rule = ruleOf(each) ? *ruleOf(each) : noRule;
            if (moves && ruleOf(each) && each.kind != Resource::Kind::PushConstants) {
                each.set = rule.set;
                each.binding = bindings.takeBinding(rule.set, rule.binding);
            }
            if (moves == (rule.hlslRegister || rule.hlslSpace > 0)) {
                each.hlslSpace = moves && !each.isUnbounded ? rule.hlslSpace : each.hlslSpace;
                each.hlslIndex =
                    others.takeRegister(each.direct3dRegister(), each.hlslSpace,
                                        moves ? rule.hlslRegister.value_or(0) : each.hlslIndex, each.count());
                if (each.hasSampler())
                    each.samplerIndex =
                        others.takeSampler(moves ? rule.hlslRegister.value_or(0) : each.samplerIndex, each.count());
            }
            if (moves == rule.mslIndex.has_value())
                each.mslIndex =
                    others.takeMetalIndex(each.metalSlot(), rule.mslIndex.value_or(each.mslIndex), each.count());
        }
    }
}

/// For the models in which a stage has bindings of its own.
void reassignWebGpuBindings(std::vector<StageResource>& resources) {
    SlotPools pools;
    for (const StageResource& each : resources)
        pools.takeBinding(each.set, each.binding);
    for (StageResource& each : resources)
        each.webGpuBinding = each.webGpuBinding ? pools.takeWebGpuBinding(each) : std::nullopt;
}

} // namespace

std::vector<ViewRegister> planViews(std::span<const LinkingStage> stages, const Layout& layout) {
    using enum glsl::Variable::Kind;
    std::map<std::uint32_t, std::pair<const glsl::Variable*, bool>> isWrittenById;
    std::uint32_t colors = 0;
    for (const LinkingStage& stage : stages) {
        for (std::size_t i = 0; i < stage.placements.size(); ++i) {
            const glsl::Variable& variable = (*stage.variables)[i];
            const auto number = stage.placements[i].number;
            if (variable.kind == Output && stage.stage == Stage::Fragment)
                colors = std::max(colors, *number + variable.type.slots());
            // Vulkan's GLSL keeps what it does not use, which still needs a register.
            if ((variable.kind == Image || variable.kind == StorageBuffer) &&
                (variable.reached || layout.program().dialect.isVulkan))
                isWrittenById.try_emplace(layout.idOf(variable), &variable, false).first->second.second |=
                    !variable.isReadOnlyBuffer() || stage.stage == Stage::Compute;
        }
    }
    std::vector<ViewRegister> readOnly, moved;
    bool mustMove = false;
    std::uint32_t next = colors;
    for (const auto& [id, entry] : isWrittenById) {
        const auto [variable, isWritten] = entry;
        const Resource usual = layout.resourceOf(*variable);
        const std::uint32_t count = std::max(usual.arraySize, 1U);
        if (isWritten) {
            mustMove = mustMove || usual.hlslIndex < colors || usual.hlslIndex + count > direct3dViewSlots;
            moved.push_back({id, std::exchange(next, next + count), false});
        } else {
            readOnly.push_back({id, layout.spareIndexOf(*variable), true});
        }
    }
    if (mustMove)
        readOnly.insert(readOnly.end(), moved.begin(), moved.end());
    return readOnly;
}

std::vector<StageResource> resourcesOf(std::span<const glsl::Variable> variables, Stage stage, const Layout& layout,
                                       std::span<const ViewRegister> views) {
    std::vector<StageResource> resources;
    for (const glsl::Variable& variable : variables) {
        if (!variable.mentioned || !variable.isUniform())
            continue;
        const std::uint32_t id = layout.idOf(variable);
        const auto place = std::ranges::lower_bound(resources, id, {}, &StageResource::id);
        if (place != resources.end() && place->id == id) {
            place->isReached = place->isReached || variable.reached;
            continue;
        }
        StageResource& resource = *resources.insert(
            place, {layout.resourceOf(variable), id, layout.spareIndexOf(variable), variable.reached, &variable});
        if (const auto view = std::ranges::find(views, id, &ViewRegister::id); view != views.end()) {
            resource.hlslIndex = view->index;
            resource.isReadOnly = view->isReadOnly;
        }
    }
    if (layout.model() == BindingModel::Kind::Sdl3) {
        // SDL wants all that is counted to be bound. An author who gave bindings, though, counts on them staying.
        if (!layout.program().dialect.isVulkan)
            std::erase_if(resources, [](const StageResource& each) { return !each.isReached; });
        bindForSdl3(resources, stage);
        reassignWebGpuBindings(resources);
        return resources;
    }
    if (layout.model() == BindingModel::Kind::Map) {
        applyStageRules(resources, stage, layout);
        reassignWebGpuBindings(resources);
    }
    fitTargets(resources, layout);
    return resources;
}

} // namespace shaderbake
