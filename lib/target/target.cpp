#include "target/target.h"

#include <fmt/format.h>

namespace shaderbake {

const TargetInfo& infoOf(Target target) {
    constexpr std::array rows{&spirvTarget, &mslTarget,  &hlslTarget, &glslTarget,
                              &dxbcTarget,  &dxilTarget, &wgslTarget};
    static_assert(rows.size() == allTargets.size());
    return *rows.at(static_cast<std::size_t>(target));
}

std::optional<Target> parseTarget(std::string_view name) {
    for (const Target target : allTargets)
        if (nameOf(target) == name)
            return target;
    return std::nullopt;
}

std::array<std::uint32_t, allTargets.size()> TargetVersions::defaultNumbers() {
    std::array<std::uint32_t, allTargets.size()> usual{};
    for (const Target target : allTargets)
        if (const auto& setting = infoOf(target).version)
            usual[static_cast<std::size_t>(target)] = setting->usual;
    return usual;
}

std::uint32_t shaderModelOf(Target target, const TargetVersions& versions) {
    constexpr std::uint32_t lastOfFxc = 51, firstOfDxc = 60;
    const std::uint32_t named = versions[Target::Hlsl];
    return target == Target::Dxbc   ? std::min(named, lastOfFxc)
           : target == Target::Dxil ? std::max(named, firstOfDxc)
                                    : named;
}

std::string listTargets(std::span<const Target> targets, std::string_view separator) {
    std::string names;
    for (const Target target : targets)
        names.append(names.empty() ? "" : separator).append(nameOf(target));
    return names;
}

std::string spellVersion(std::uint32_t number) {
    return fmt::format("{}.{}", number / 10, number % 10);
}

} // namespace shaderbake
