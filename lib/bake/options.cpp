#include "bake/options.h"

#include "bake/version.h"
#include "base/errors.h"
#include "compile/versions.h"

#include <algorithm>

namespace shaderbake {

bool BakeOptions::wants(Target target) const {
    return std::ranges::count(targets, target) > 0;
}

void BakeOptions::settle() {
    if (keepsSource && compile.strip)
        throw UsageError("-g keeps the source, and --strip drops even its names; choose one");
    const bool needsSpaces =
        bindings.kind == BindingModel::Kind::Sdl3 ||
        std::ranges::any_of(bindings.rules, [](const BindingRule& rule) { return rule.hlslSpace > 0; });
    if (needsSpaces && !hasRegisterSpaces()) {
        std::uint32_t& model = compile.versions[Target::Hlsl];
        if (model < 50 && std::ranges::any_of(targets, isForDirect3d))
            throw UsageError("these bindings have register spaces, which need --hlsl-version 5.1 or later");
        model = 51;
    }
    // SDL asks for Vulkan 1.0, which takes only SPIR-V 1.0.
    if (bindings.kind == BindingModel::Kind::Sdl3 && !vulkanVersion)
        vulkanVersion = 10;
    tools.clear();
    for (const Target target : targets)
        if (infoOf(target).tool)
            tools.push_back(findTool(target, toolCommands[target]));
}

std::map<std::string, std::string> BakeOptions::describe() const {
    std::map<std::string, std::string> described{
        {"targets", listTargets(targets, ",")},
        {"optimize", std::string(1, "01s"[static_cast<std::size_t>(compile.optimization)])},
        {"strip", compile.strip ? "true" : "false"},
        {"clipSpace", clipSpace == glsl::ClipSpace::FromOpenGl ? "gl" : "keep"},
    };
    for (const Target wanted : targets)
        if (const Target target = isForDirect3d(wanted) ? Target::Hlsl : wanted; infoOf(target).version)
            described[std::string(infoOf(target).version->key)] = spellVersion(compile.versions[target]);
    for (const Tool& tool : tools)
        described[std::string(infoOf(tool.target).tool.value().name)] = tool.identity.hex().substr(0, 16);
    if (bindings.kind != BindingModel::Kind::OfFormat)
        described["bindings"] = bindings.describe();
    if (vulkanVersion)
        described["targetEnv"] = "vulkan" + spellVersion(*vulkanVersion);
    if (keepsSource)
        described["debug"] = "true";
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
