#include "target/target.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

std::string whyNoDirect3dStage(glsl::Stage stage, const TargetVersions&) {
    return stage == glsl::Stage::Compute ? "" : "SPIRV-Cross cannot write this kind of stage as HLSL";
}

template <Target target>
ApiLimits direct3dLimits(glsl::Stage stage, const TargetVersions& versions) {
    const std::uint32_t model = shaderModelOf(target, versions);
    const std::uint64_t registers = model == 40 ? 16 : 32, group = model < 50 ? 768 : 1024;
    return {"Direct3D",
            true,
            {// From model 5.1, which is Direct3D 12's, the numbers of these are the device's to limit.
             .samplers = model > 50 ? unlimited : samplerSlots,
             .uniformBlocks = model > 50 ? unlimited : direct3dBlockSlots,
             .outputsAndViews = model >= 50                     ? direct3dViewSlots
                                : stage == glsl::Stage::Compute ? 1
                                                                : unlimited,
             .blockBytes = 65536,
             .attributes = registers,
             .attributeLocations = 32,
             // The position takes one.
             .varyings = registers - 1,
             .colors = 8,
             .groupWidth = group,
             .groupHeight = group,
             .groupDepth = model < 50 ? 1U : 64U,
             .invocations = group,
             .sharedBytes = model < 50 ? 16384U : 32768U}};
}

std::string lossInHlsl(const BuiltinUse& use, const TargetVersions&) {
    if (use.word() == "gl_PointCoord")
        return "Direct3D has no point sprites, so in HLSL gl_PointCoord is always 0.5";
    if (use.word() == "gl_PointSize" && use.isSetToOtherThan(1))
        return "Direct3D draws every point one pixel wide, so in HLSL gl_PointSize has no effect";
    if (use.word() == "textureQueryLod")
        return "in HLSL, both components of textureQueryLod are the level that is accessed";
    if (use.isSampling() && use.sampler().ends_with("Shadow") && !use.levelControl().empty())
        return fmt::format("in HLSL this shadow look-up loses its {}{}", use.levelControl(),
                           use.levelControl() == "bias" ? "" : ", and reads level 0");
    return {};
}

} // namespace

const TargetInfo hlslTarget{
    .name = "hlsl",
    .extension = ".hlsl",
    .language = "HLSL",
    .isTranslated = true,
    .version = VersionSetting{"hlslVersion", "--hlsl-version", "MODEL", "Shader model 4.0 to 6.6 (5.0)",
                              "4.0 4.1 5.0 5.1 6.0 6.1 6.2 6.3 6.4 6.5 6.6", 50, "shader model"},
    .whyNoStage = whyNoDirect3dStage,
    .limitsOf = direct3dLimits<Target::Hlsl>,
    .lossOf = lossInHlsl};

const TargetInfo dxbcTarget{.name = "dxbc",
                            .extension = ".dxbc",
                            .language = "HLSL",
                            .isTranslated = true,
                            .whyNoStage = whyNoDirect3dStage,
                            .limitsOf = direct3dLimits<Target::Dxbc>,
                            .lossOf = lossInHlsl,
                            .tool = ToolInfo{"fxc", "--fxc", "SHADERBAKE_FXC",
                                             "it comes with Microsoft's Windows SDK, and runs under Wine too"},
                            .isBinary = true};

const TargetInfo dxilTarget{
    .name = "dxil",
    .extension = ".dxil",
    .language = "HLSL",
    .isTranslated = true,
    .whyNoStage = whyNoDirect3dStage,
    .limitsOf = direct3dLimits<Target::Dxil>,
    .lossOf = lossInHlsl,
    .tool =
        ToolInfo{"dxc", "--dxc", "SHADERBAKE_DXC",
                 "it comes with the Vulkan SDK, and from https://github.com/microsoft/DirectXShaderCompiler/releases"},
    .isBinary = true};

} // namespace shaderbake
