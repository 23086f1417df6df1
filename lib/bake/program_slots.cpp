#include "bake/program_slots.h"

#include <algorithm>

namespace shaderbake {
namespace {

class SlotAssigner {
public:
    SlotAssigner(std::span<ProgramResource> resources, const Program& program, const BakeOptions& options)
        : program_(program), options_(options), model_(options.bindings.kindFor(program.dialect)) {
        for (ProgramResource& each : resources)
            if (!each.isEmpty || !(keeps() || model_ == Model::Map))
                resources_.push_back(&each);
    }

    SlotPools run() {
        if (model_ == Model::Map) {
            assignByMap();
        } else if (keeps()) {
            keepBindings();
            assignNearBindings();
        } else {
            for (ProgramResource* each : resources_) {
                takeBinding(*each, 0, 0);
                takeTargetSlots(*each, 0, 0);
            }
        }
        for (ProgramResource* each : resources_) {
            if (each->resource.kind == Resource::Kind::Image)
                each->spareIndex = pools_.takeMetalIndex("buffer", 0, countOf(*each));
            if (options_.servesWebGpu())
                each->resource.webGpuBinding = pools_.takeWebGpuBinding(each->resource);
        }
        return std::move(pools_);
    }

private:
    using Model = BindingModel::Kind;

    /// The other two models start from the author's numbers if the format goes by those.
    bool keeps() const { return model_ == Model::Keep || (model_ != Model::Auto && program_.dialect.keepsLayout); }
    static std::uint32_t countOf(const ProgramResource& each) { return std::max(each.resource.arraySize, 1U); }

    void takeBinding(ProgramResource& each, std::uint32_t set, std::uint32_t from) {
        if (each.resource.kind == Resource::Kind::PushConstants)
            return;
        each.resource.set = set;
        each.resource.binding = pools_.takeBinding(set, from);
    }

    void takeTargetSlots(ProgramResource& each, std::uint32_t fromRegister, std::uint32_t fromIndex) {
        // Past any set that an author can name.
        constexpr std::uint32_t firstFreeSpace = 64;
        Resource& resource = each.resource;
        const std::uint32_t count = countOf(each);
        if (resource.isUnbounded)
            resource.hlslSpace = firstFreeSpace + unboundedCount_++;
        resource.hlslIndex = pools_.takeRegister(resource.direct3dRegister(), resource.hlslSpace, fromRegister, count);
        resource.mslIndex = pools_.takeMetalIndex(resource.metalSlot(), fromIndex, count);
        if (resource.hasSampler())
            resource.samplerIndex = pools_.takeSampler(fromRegister, count);
        if (resource.kind == Resource::Kind::StorageBuffer)
            each.spareIndex = pools_.takeRegister("t", resource.hlslSpace, fromRegister, count);
    }

    void keepBindings() {
        std::vector<ProgramResource*> rest;
        for (ProgramResource* each : resources_) {
            const std::uint32_t set = each->authorsSet.value_or(0);
            // In Vulkan two declarations may share a binding. In OpenGL they are two things of different kinds.
            if (!each->authorsBinding || (pools_.hasBinding(set, *each->authorsBinding) && !program_.dialect.isVulkan))
                rest.push_back(each);
            else if (pools_.hasBinding(set, *each->authorsBinding))
                std::tie(each->resource.set, each->resource.binding) = std::pair(set, *each->authorsBinding);
            else
                takeBinding(*each, set, *each->authorsBinding);
        }
        for (ProgramResource* each : rest)
            takeBinding(*each, each->authorsSet.value_or(0), 0);
    }

    /// Each register and index is the binding, or the next that is free.
    void assignNearBindings() {
        const auto placeOf = [](const ProgramResource* each) {
            const Resource& resource = each->resource;
            return std::tuple(resource.kind == Resource::Kind::PushConstants, resource.set, resource.binding);
        };
        std::ranges::stable_sort(resources_, {}, placeOf);
        ProgramResource* previous = nullptr;
        for (ProgramResource* each : resources_) {
            Resource& resource = each->resource;
            if (previous && placeOf(previous) == placeOf(each) && isAnotherStagesName(*previous, *each)) {
                const Resource& same = previous->resource;
                std::tie(resource.hlslSpace, resource.hlslIndex, resource.mslIndex, resource.samplerIndex) =
                    std::tie(same.hlslSpace, same.hlslIndex, same.mslIndex, same.samplerIndex);
                each->spareIndex = previous->spareIndex;
                previous->stages |= each->stages;
                continue;
            }
            resource.hlslSpace = options_.hasRegisterSpaces() ? resource.set : 0;
            takeTargetSlots(*each, resource.binding, resource.binding);
            previous = each;
        }
    }

    static bool isAnotherStagesName(const ProgramResource& a, const ProgramResource& b) {
        const auto shapeOf = [](const Resource& r) { return std::tie(r.kind, r.arraySize, r.isUnbounded); };
        return (a.stages & b.stages) == 0 && shapeOf(a.resource) == shapeOf(b.resource);
    }

    /// What a rule names goes first, so that the rest cannot take its numbers.
    void assignByMap() {
        const BindingModel& map = options_.bindings;
        for (const bool hasRule : {true, false}) {
            for (ProgramResource* each : resources_) {
                const Resource::Kind kind = each->resource.kind;
                const BindingRule* found = map.find(std::nullopt, kind);
                if ((found != nullptr) != hasRule)
                    continue;
                const BindingRule& rule = found ? *found : noRule;
                if (!std::ranges::all_of(program_.stages,
                                         [&](const StageSource& s) { return map.find(s.stage, kind); }))
                    takeBinding(*each, rule.set, rule.binding);
                each->resource.hlslSpace = rule.hlslSpace;
                takeTargetSlots(*each, rule.hlslRegister.value_or(0), rule.mslIndex.value_or(0));
            }
        }
    }

    const Program& program_;
    const BakeOptions& options_;
    Model model_;
    std::vector<ProgramResource*> resources_;
    SlotPools pools_;
    std::uint32_t unboundedCount_ = 0;
};

} // namespace

SlotPools assignProgramSlots(std::span<ProgramResource> resources, const Program& program, const BakeOptions& options) {
    return SlotAssigner(resources, program, options).run();
}

} // namespace shaderbake
