#include "target/target.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

std::string whyNoOpenGlStage(glsl::Stage stage, const TargetVersions& versions) {
    if (isVulkanOnly(stage))
        return "this kind of stage bakes to SPIR-V only";
    const bool hasStage = stage == glsl::Stage::Geometry  ? versions.glsl.atLeast(150, 320)
                          : stage == glsl::Stage::Compute ? versions.glsl.atLeast(430, 310)
                                                          : versions.glsl.atLeast(400, 320);
    return hasStage ? ""
                    : fmt::format("GLSL {} has no such stage, so choose a later --glsl-version", versions.glsl.name());
}

ApiLimits openGlEsLimits(glsl::Stage stage, glsl::Version version) {
    const bool isVertex = stage == glsl::Stage::Vertex, isCompute = stage == glsl::Stage::Compute;
    if (version.isLegacy())
        return {"OpenGL ES 2.0",
                false,
                {.samplers = isVertex ? 0U : 8U,
                 .uniformVectors = isVertex ? 128U : 16U,
                 .attributes = 8,
                 .varyings = 8,
                 .colors = 1}};
    const std::uint64_t written = isCompute || (stage == glsl::Stage::Fragment && version.number >= 320) ? 4 : 0;
    return {fmt::format("OpenGL ES 3.{}", version.number % 100 / 10),
            false,
            {.samplers = 16,
             .uniformBlocks = 12,
             .storageBuffers = written,
             .images = written,
             .blockBytes = 16384,
             .uniformVectors = stage == glsl::Stage::Fragment && version.number == 300 ? 224U : 256U,
             .attributes = portableAttributeSlots,
             .attributeLocations = portableAttributeSlots,
             .varyings = 15,
             .colors = 4,
             .groupWidth = 128,
             .groupHeight = 128,
             .groupDepth = 64,
             .invocations = 128,
             .sharedBytes = 16384}};
}

/// The figures are those of OpenGL 3.2 and later, which every desktop driver in use has, whatever #version it is given.
ApiLimits openGlLimits(glsl::Stage stage, const TargetVersions& versions) {
    if (versions.glsl.es)
        return openGlEsLimits(stage, versions.glsl);
    const std::uint64_t written = stage == glsl::Stage::Compute || stage == glsl::Stage::Fragment ? 8 : 0;
    return {"OpenGL",
            false,
            {.samplers = 16,
             .uniformBlocks = stage == glsl::Stage::Compute ? 14U : 12U,
             .storageBuffers = written,
             .images = written,
             .blockBytes = 16384,
             .attributes = portableAttributeSlots,
             .attributeLocations = portableAttributeSlots,
             .varyings = 16,
             .colors = 8,
             .groupWidth = 1024,
             .groupHeight = 1024,
             .groupDepth = 64,
             .invocations = 1024,
             .sharedBytes = 32768}};
}

} // namespace

const TargetInfo glslTarget{
    .name = "glsl", .extension = ".glsl", .language = "GLSL", .whyNoStage = whyNoOpenGlStage, .limitsOf = openGlLimits};

} // namespace shaderbake
