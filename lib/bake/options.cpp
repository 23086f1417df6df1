#include "bake/options.h"

#include "bake/version.h"
#include "compile/versions.h"

#include <algorithm>

namespace shaderbake {

bool BakeOptions::wants(Target target) const {
    return std::ranges::count(targets, target) > 0;
}

std::map<std::string, std::string> BakeOptions::describe() const {
    std::map<std::string, std::string> described{
        {"targets", listTargets(targets, ",")},
        {"optimize", std::string(1, "01s"[static_cast<std::size_t>(compile.optimization)])},
        {"strip", compile.strip ? "true" : "false"},
        {"clipSpace", clipSpace == glsl::ClipSpace::FromOpenGl ? "gl" : "keep"},
    };
    for (const Target target : targets)
        if (const auto& setting = infoOf(target).version)
            described[std::string(setting->key)] = spellVersion(compile.versions[target]);
    if (wants(Target::Glsl))
        described["glslVersion"] = compile.versions.glsl.name();
    return described;
}

std::map<std::string, std::string> toolVersions() {
    auto versions = compilerVersions();
    versions["shaderbake"] = version();
    return versions;
}

} // namespace shaderbake
