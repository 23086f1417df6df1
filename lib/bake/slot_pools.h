#pragma once

#include "program/reflection.h"

namespace shaderbake {

/// Hands out bindings, registers and indices. Each take gives the start of the lowest free run at or after `from`.
class SlotPools {
public:
    std::uint32_t takeBinding(std::uint32_t set, std::uint32_t from) { return take({"set", set}, from, 1); }
    bool hasBinding(std::uint32_t set, std::uint32_t binding) const;
    /// `letter` is "b", "t" or "u", and `slot` is "buffer" or "texture". For none, they give 0.
    std::uint32_t takeRegister(std::string_view letter, std::uint32_t space, std::uint32_t from, std::uint32_t count) {
        return letter.empty() ? 0 : take({letter, space}, from, count);
    }
    std::uint32_t takeMetalIndex(std::string_view slot, std::uint32_t from, std::uint32_t count) {
        return slot.empty() ? 0 : take({slot, 0}, from, count);
    }
    /// Metal and Direct3D share the number, so it is unique over all register spaces.
    std::uint32_t takeSampler(std::uint32_t from, std::uint32_t count) { return take({"sampler", 0}, from, count); }
    /// For a Texture's sampler or for push constants, which need a binding of their own in WebGPU.
    std::optional<std::uint32_t> takeWebGpuBinding(const Resource& resource);

private:
    using Key = std::pair<std::string_view, std::uint32_t>;

    std::uint32_t take(Key key, std::uint32_t from, std::uint32_t count);

    /// The end of each run that is taken, by its start.
    std::map<Key, std::map<std::uint32_t, std::uint32_t>> taken_;
};

} // namespace shaderbake
