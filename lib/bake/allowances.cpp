#include "bake/allowances.h"

#include "bake/locations.h"
#include "bake/registers.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

ApiLimits vulkanLimits(glsl::Stage, const BakeOptions&) {
    return {"Vulkan",
            false,
            {.samplers = 16,
             .uniformBlocks = 12,
             .storageBuffers = 4,
             .images = 4,
             .blockBytes = 16384,
             .attributes = portableAttributeSlots,
             .attributeLocations = portableAttributeSlots,
             .varyings = 16,
             .colors = 4,
             .groupWidth = 128,
             .groupHeight = 128,
             .groupDepth = 64,
             .invocations = 128,
             .sharedBytes = 16384}};
}

ApiLimits metalLimits(glsl::Stage, const BakeOptions&) {
    return {"Metal",
            true,
            {.samplers = samplerSlots,
             .buffers = metalBufferSlots,
             .attributes = 31,
             .attributeLocations = 31,
             .varyings = 31,
             .colors = 8,
             .invocations = 1024,
             .sharedBytes = 32768}};
}

ApiLimits direct3dLimits(glsl::Stage stage, const BakeOptions& options) {
    const std::uint32_t model = options.compile.hlslVersion;
    const std::uint64_t registers = model == 40 ? 16 : 32, group = model < 50 ? 768 : 1024;
    return {"Direct3D",
            true,
            {.samplers = samplerSlots,
             // From model 5.1, which is Direct3D 12's, the number of blocks is the device's to limit.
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
ApiLimits openGlLimits(glsl::Stage stage, const BakeOptions& options) {
    if (options.glslVersion.es)
        return openGlEsLimits(stage, options.glslVersion);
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

ApiLimits limitsOf(Target target, glsl::Stage stage, const BakeOptions& options) {
    constexpr std::array byTarget{vulkanLimits, metalLimits, direct3dLimits, openGlLimits};
    return byTarget.at(static_cast<std::size_t>(target))(stage, options);
}

} // namespace shaderbake
