#include "program/reflection.h"

#include <algorithm>

namespace shaderbake {

std::uint32_t bytesOf(std::span<const BlockMember> members) {
    std::uint32_t end = 0;
    std::string_view unbounded;
    for (const BlockMember& member : members) {
        // The members of an unbounded array's element follow it.
        if (unbounded.empty() || !member.name.starts_with(unbounded))
            end = std::max(end, member.offset + member.size);
        if (member.isUnbounded)
            unbounded = member.name;
    }
    return end;
}

std::string_view Resource::metalSlot() const {
    return isBuffer() || kind == Kind::AccelerationStructure ? "buffer" : kind == Kind::Sampler ? "" : "texture";
}

std::string_view Resource::direct3dRegister() const {
    if (kind == Kind::StorageBuffer || kind == Kind::Image)
        return isReadOnly ? "t" : "u";
    return isBuffer() ? "b" : kind == Kind::Sampler ? "" : "t";
}

} // namespace shaderbake
