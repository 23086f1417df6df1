#include "target/target.h"

namespace shaderbake {
namespace {

std::string whyNoWebGpuStage(glsl::Stage stage, const TargetVersions&) {
    return stage == glsl::Stage::Compute ? "" : "WebGPU has only vertex, fragment and compute stages";
}

/// The defaults of GPUSupportedLimits, which a page gets unless it asks for more.
ApiLimits webGpuLimits(glsl::Stage, const TargetVersions&) {
    return {"WebGPU",
            false,
            {.samplers = 16,
             .uniformBlocks = 12,
             .storageBuffers = 8,
             .images = 4,
             .blockBytes = 65536,
             .attributes = portableAttributeSlots,
             .attributeLocations = portableAttributeSlots,
             .varyings = 16,
             .colors = 8,
             .groupWidth = 256,
             .groupHeight = 256,
             .groupDepth = 64,
             .invocations = 256,
             .sharedBytes = 16384}};
}

std::string lossInWgsl(const BuiltinUse& use, const TargetVersions&) {
    if (use.word() == "gl_PointCoord")
        return "WebGPU has no point sprites, so in WGSL gl_PointCoord is always 0.5";
    if (use.word() == "gl_PointSize" && use.isSetToOtherThan(1))
        return "WebGPU draws every point one pixel wide, so in WGSL gl_PointSize has no effect";
    return {};
}

} // namespace

const TargetInfo wgslTarget{
    .name = "wgsl",
    .extension = ".wgsl",
    .language = "WGSL",
    .isTranslated = true,
    .whyNoStage = whyNoWebGpuStage,
    .limitsOf = webGpuLimits,
    .lossOf = lossInWgsl,
    .tool = ToolInfo{"naga", "--naga", "SHADERBAKE_NAGA", "install it with 'cargo install naga-cli'"}};

} // namespace shaderbake
