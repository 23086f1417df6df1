#include "bake/slot_pools.h"

#include <algorithm>

namespace shaderbake {

bool SlotPools::hasBinding(std::uint32_t set, std::uint32_t binding) const {
    const auto runs = taken_.find({"set", set});
    return runs != taken_.end() && runs->second.contains(binding);
}

std::optional<std::uint32_t> SlotPools::takeWebGpuBinding(const Resource& resource) {
    // A fixed distance lets an engine work the number out. WebGPU allows bindings up to 999.
    constexpr std::uint32_t distance = 100;
    if (resource.kind == Resource::Kind::PushConstants)
        return takeBinding(0, distance - 1);
    if (resource.kind == Resource::Kind::Texture)
        return takeBinding(resource.set, resource.binding + distance);
    return std::nullopt;
}

std::uint32_t SlotPools::take(Key key, std::uint32_t from, std::uint32_t count) {
    auto& runs = taken_[key];
    for (const auto& [start, end] : runs) {
        if (start >= from + count)
            break;
        from = std::max(from, end);
    }
    runs[from] = from + count;
    return from;
}

} // namespace shaderbake
