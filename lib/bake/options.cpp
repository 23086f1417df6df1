#include "bake/options.h"

#include "bake/version.h"
#include "base/strings.h"
#include "compile/versions.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {

bool BakeOptions::wants(Target target) const {
    return std::ranges::count(targets, target) > 0;
}

std::map<std::string, std::string> BakeOptions::describe() const {
    const auto dotted = [](std::uint32_t number) { return fmt::format("{}.{}", number / 10, number % 10); };
    std::vector<std::string> names;
    for (const Target target : targets)
        names.emplace_back(nameOf(target));
    std::map<std::string, std::string> described{
        {"targets", join(names, ",")},
        {"optimize", std::string(1, "01s"[static_cast<std::size_t>(compile.optimization)])},
        {"strip", compile.strip ? "true" : "false"},
        {"clipSpace", clipSpace == glsl::ClipSpace::FromOpenGl ? "gl" : "keep"},
    };
    if (wants(Target::Msl))
        described["mslVersion"] = dotted(compile.mslVersion);
    if (wants(Target::Hlsl))
        described["hlslVersion"] = dotted(compile.hlslVersion);
    if (wants(Target::Glsl))
        described["glslVersion"] = glslVersion.name();
    return described;
}

std::map<std::string, std::string> toolVersions() {
    auto versions = compilerVersions();
    versions["shaderbake"] = version();
    return versions;
}

} // namespace shaderbake
