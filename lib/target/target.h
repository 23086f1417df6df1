// The output languages. All that the pipeline knows of one is its TargetInfo, which has a file of its own here.
// Its translation is in lib/compile.
#pragma once

#include "glsl/language.h"
#include "target/allowances.h"
#include "target/builtin_use.h"

#include <array>
#include <optional>
#include <span>
#include <string_view>

namespace shaderbake {

/// These numbers are stored in archives, so a new target goes last.
enum class Target { Spirv, Msl, Hlsl, Glsl, Dxbc, Dxil, Wgsl };

inline constexpr std::array allTargets{Target::Spirv, Target::Msl,  Target::Hlsl, Target::Glsl,
                                       Target::Dxbc,  Target::Dxil, Target::Wgsl};

/// The version to write each target in.
struct TargetVersions {
    /// By Target, for those with a VersionSetting: major times ten plus minor.
    std::array<std::uint32_t, allTargets.size()> numbers = defaultNumbers();
    glsl::Version glsl{330};

    std::uint32_t& operator[](Target target) { return numbers[static_cast<std::size_t>(target)]; }
    std::uint32_t operator[](Target target) const { return numbers[static_cast<std::size_t>(target)]; }
    static std::array<std::uint32_t, allTargets.size()> defaultNumbers();
};

/// How users choose a version that is numbered as in "2.1".
struct VersionSetting {
    /// In shaderbake.json and the manifest, and on the command line.
    std::string_view key, flag;
    std::string_view valueName, help;
    /// Separated by spaces.
    std::string_view choices;
    std::uint32_t usual;
    /// What goes before the number in a message, as in "shader model 5.0".
    std::string_view noun;
};

/// A program of the user's that makes a target's objects from what our compilers write.
struct ToolInfo {
    /// As it is looked for on the PATH.
    std::string_view name;
    /// These give another command for it.
    std::string_view flag, variable;
    std::string_view whereToGet;
};

struct TargetInfo {
    /// As after -t and in the manifest, and as objects end.
    std::string_view name, extension;
    /// As in "HLSL cannot express ...".
    std::string_view language;
    /// SPIRV-Cross writes it, so whether a stage can be written may depend on its being optimised.
    bool isTranslated = false;
    std::optional<VersionSetting> version{};

    /// Why it has no geometry, tessellation or compute stage. Empty if it has.
    std::string (*whyNoStage)(glsl::Stage, const TargetVersions&);
    ApiLimits (*limitsOf)(glsl::Stage, const TargetVersions&);
    /// What this use of a built-in loses in the target, or nothing. Null if nothing is ever lost.
    std::string (*lossOf)(const BuiltinUse&, const TargetVersions&) = nullptr;
    std::optional<ToolInfo> tool{};
    bool isBinary = false;
};

extern const TargetInfo spirvTarget, mslTarget, hlslTarget, glslTarget, dxbcTarget, dxilTarget, wgslTarget;

const TargetInfo& infoOf(Target target);
std::optional<Target> parseTarget(std::string_view name);

inline std::string_view nameOf(Target target) {
    return infoOf(target).name;
}

inline std::string_view extensionOf(Target target) {
    return infoOf(target).extension;
}

constexpr bool isForDirect3d(Target target) {
    return target == Target::Hlsl || target == Target::Dxbc || target == Target::Dxil;
}

/// The model that --hlsl-version names, or the nearest that the compiler of a Direct3D target has.
std::uint32_t shaderModelOf(Target target, const TargetVersions& versions);

/// Their names, as in "spirv,msl".
std::string listTargets(std::span<const Target> targets, std::string_view separator);

/// 21 is "2.1".
std::string spellVersion(std::uint32_t number);

} // namespace shaderbake
