#include "target/target.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

std::string whyNoMetalStage(glsl::Stage stage, const TargetVersions&) {
    if (stage == glsl::Stage::Compute)
        return {};
    if (isVulkanOnly(stage))
        return "this kind of stage bakes to SPIR-V only";
    return stage == glsl::Stage::Geometry
               ? "Metal has no geometry stage"
               : "Metal tessellates through compute kernels, which an engine must drive itself";
}

ApiLimits metalLimits(glsl::Stage, const TargetVersions&) {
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

std::string lossInMsl(const BuiltinUse& use, const TargetVersions& versions) {
    if (use.isSampling() && use.sampler().find("sampler1D") != std::string_view::npos && !use.levelControl().empty())
        return fmt::format("Metal's 1D textures have no levels, so in MSL this look-up loses its {}",
                           use.levelControl());
    if (use.word() == "texelFetch" && use.sampler().ends_with("Buffer") && versions[Target::Msl] < 21)
        return "before MSL 2.1, a buffer texture must be bound as a 2D texture 4,096 texels wide";
    return {};
}

} // namespace

const TargetInfo mslTarget{.name = "msl",
                           .extension = ".metal",
                           .language = "Metal",
                           .isTranslated = true,
                           .version = VersionSetting{"mslVersion", "--msl-version", "VERSION", "1.2 to 3.0 (2.1)",
                                                     "1.2 2.0 2.1 2.2 2.3 2.4 3.0", 21, "MSL"},
                           .whyNoStage = whyNoMetalStage,
                           .limitsOf = metalLimits,
                           .lossOf = lossInMsl};

} // namespace shaderbake
