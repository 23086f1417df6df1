#include "formats/iris/environment.h"

#include "base/strings.h"
#include "formats/iris/codes.h"
#include "glsl/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

constexpr std::string_view knownFeatures =
    "SEPARATE_HARDWARE_SAMPLERS HIGHER_SHADOWCOLOR CUSTOM_IMAGES PER_BUFFER_BLENDING COMPUTE_SHADERS "
    "TESSELLATION_SHADERS TESSELATION_SHADERS ENTITY_TRANSLUCENT REVERSED_CULLING BLOCK_EMISSION_ATTRIBUTE SSBO "
    "CAN_DISABLE_WEATHER FADE_VARIABLE TEXTURE_FILTERING";
/// macOS stops at OpenGL 4.1.
constexpr std::string_view featuresBeyondMac = "CUSTOM_IMAGES COMPUTE_SHADERS SSBO";
constexpr std::string_view extensionsEverywhere =
    "ARB_shader_texture_lod ARB_gpu_shader5 ARB_texture_gather ARB_explicit_attrib_location ARB_shader_bit_encoding";
constexpr std::string_view extensionsBeyondMac =
    "ARB_shader_image_load_store EXT_shader_image_load_store ARB_shader_storage_buffer_object ARB_compute_shader "
    "ARB_shading_language_packing ARB_shading_language_420pack ARB_conservative_depth ARB_texture_query_levels";

struct PlayerSystem {
    std::string_view label, system, vendor, renderer;
};

constexpr std::array<PlayerSystem, 7> platforms{{{"generic", "UNKNOWN", "OTHER", "OTHER"},
                                                 {"windows-nvidia", "WINDOWS", "NVIDIA", "GEFORCE"},
                                                 {"windows-amd", "WINDOWS", "ATI", "RADEON"},
                                                 {"windows-intel", "WINDOWS", "INTEL", "INTEL"},
                                                 {"linux-amd", "LINUX", "AMD", "RADEON"},
                                                 {"linux-mesa", "LINUX", "MESA", "MESA"},
                                                 {macPlatform, "MAC", "OTHER", "APPLE"}}};

/// Macros that count up from 0.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> enumerations{{
    {"MC_RENDER_STAGE_",
     "NONE SKY SUNSET CUSTOM_SKY SUN MOON STARS VOID TERRAIN_SOLID TERRAIN_CUTOUT_MIPPED TERRAIN_CUTOUT ENTITIES "
     "BLOCK_ENTITIES DESTROY OUTLINE DEBUG HAND_SOLID TERRAIN_TRANSLUCENT TRIPWIRE PARTICLES CLOUDS RAIN_SNOW "
     "WORLD_BORDER HAND_TRANSLUCENT"},
    {"DH_BLOCK_",
     "UNKNOWN LEAVES STONE WOOD METAL DIRT LAVA DEEPSLATE SNOW SAND TERRACOTTA NETHER_STONE WATER GRASS AIR "
     "ILLUMINATED"},
    {"PPT_", "NONE RAIN SNOW"},
    {"CAT_", "NONE TAIGA EXTREME_HILLS JUNGLE MESA PLAINS SAVANNA ICY THE_END BEACH FOREST OCEAN DESERT RIVER SWAMP "
             "MUSHROOM NETHER MOUNTAIN UNDERGROUND"},
    {"BIOME_",
     "THE_VOID PLAINS SUNFLOWER_PLAINS SNOWY_PLAINS ICE_SPIKES DESERT SWAMP MANGROVE_SWAMP FOREST FLOWER_FOREST "
     "BIRCH_FOREST DARK_FOREST PALE_GARDEN OLD_GROWTH_BIRCH_FOREST OLD_GROWTH_PINE_TAIGA OLD_GROWTH_SPRUCE_TAIGA TAIGA "
     "SNOWY_TAIGA SAVANNA SAVANNA_PLATEAU WINDSWEPT_HILLS WINDSWEPT_GRAVELLY_HILLS WINDSWEPT_FOREST WINDSWEPT_SAVANNA "
     "JUNGLE SPARSE_JUNGLE BAMBOO_JUNGLE BADLANDS ERODED_BADLANDS WOODED_BADLANDS MEADOW CHERRY_GROVE GROVE "
     "SNOWY_SLOPES FROZEN_PEAKS JAGGED_PEAKS STONY_PEAKS RIVER FROZEN_RIVER BEACH SNOWY_BEACH STONY_SHORE WARM_OCEAN "
     "LUKEWARM_OCEAN DEEP_LUKEWARM_OCEAN OCEAN DEEP_OCEAN COLD_OCEAN DEEP_COLD_OCEAN FROZEN_OCEAN DEEP_FROZEN_OCEAN "
     "MUSHROOM_FIELDS DRIPSTONE_CAVES LUSH_CAVES DEEP_DARK NETHER_WASTES WARPED_FOREST CRIMSON_FOREST SOUL_SAND_VALLEY "
     "BASALT_DELTAS THE_END END_HIGHLANDS END_MIDLANDS SMALL_END_ISLANDS END_BARRENS"},
}};

AxisValue describePlatform(const PlayerSystem& platform, const Features& features, Reader reader) {
    const bool isMac = platform.label == macPlatform;
    const std::string version = isMac ? "410" : "460";
    AxisValue value{std::string(platform.label),
                    {{fmt::format("MC_OS_{}", platform.system)},
                     {fmt::format("MC_GL_VENDOR_{}", platform.vendor)},
                     {fmt::format("MC_GL_RENDERER_{}", platform.renderer)},
                     {"MC_GL_VERSION", version},
                     {"MC_GLSL_VERSION", version}}};
    for (const std::string_view extension : splitWords(isMac ? "" : extensionsBeyondMac))
        value.defines.push_back({fmt::format("MC_GL_{}", extension)});
    for (const std::string_view feature : splitWords(knownFeatures))
        if ((reader == Reader::Properties || features.optional.contains(feature)) &&
            !(isMac && isOneOf(feature, featuresBeyondMac)))
            value.defines.push_back({fmt::format("IRIS_FEATURE_{}", feature)});
    return value;
}

/// Pinned, because a pack's branches for old versions are for other loaders as often as not. -D can move it.
Axis versionAxis(const std::string& macro, const std::string& number) {
    return {.name = macro,
            .kind = Axis::Kind::Integer,
            .macro = macro,
            .values = {{number, {{macro, number}}}},
            .pinned = 0};
}

/// Iris takes a feature's name in any case. Empty if it has no such feature.
std::string_view featureNamed(std::string_view word) {
    const std::vector<std::string_view> known = splitWords(knownFeatures);
    const auto found = std::ranges::find(known, toUpper(word));
    return found == known.end() ? "" : *found;
}

} // namespace

Features Features::read(const std::vector<Property>& properties, Diagnostics& diagnostics) {
    Features features;
    if (const Property* optional = findProperty(properties, "iris.features.optional"))
        for (const std::string_view word : optional->words)
            features.optional.insert(featureNamed(word));
    const Property* required = findProperty(properties, "iris.features.required");
    for (const std::string_view word : required ? required->words : std::vector<std::string_view>()) {
        features.required.insert(featureNamed(word));
        if (const std::vector<std::string_view> known = splitWords(knownFeatures); featureNamed(word).empty())
            diagnostics
                .report(codes::property, required->spanOf(word),
                        fmt::format("Iris has no feature '{}', and refuses a pack that requires it", word))
                .withHelp(didYouMean(word, std::vector<std::string>(known.begin(), known.end())));
    }
    return features;
}

void reportFeaturesBeyondMacOs(const std::vector<Property>& properties, Diagnostics& diagnostics) {
    const Property* required = findProperty(properties, "iris.features.required");
    for (const std::string_view word : required ? required->words : std::vector<std::string_view>())
        if (isOneOf(word, featuresBeyondMac))
            diagnostics
                .report(glsl::codes::notOnPlatform, required->spanOf(word),
                        fmt::format("macOS has no {}, so Iris refuses the pack there", word))
                .withHelp(fmt::format("list it in iris.features.optional, and test IRIS_FEATURE_{}", word));
}

std::vector<Axis> environmentAxes(const Features& features, Reader reader) {
    const bool runsOnMac = std::ranges::none_of(
        features.required, [](std::string_view feature) { return isOneOf(feature, featuresBeyondMac); });
    std::vector<Axis> axes{{.name = std::string(platformAxis), .kind = Axis::Kind::Choice}};
    for (const PlayerSystem& platform : platforms)
        if (runsOnMac || platform.label != macPlatform)
            axes[0].values.push_back(describePlatform(platform, features, reader));
    for (const std::string& macro : {std::string(distantHorizons), std::string("IRIS_HAS_CONNECTED_TEXTURES")})
        axes.push_back(Axis::makeSwitch(macro, {{macro}}, false, {}));
    axes.push_back(Axis::makeSwitch("MC_TEXTURE_FORMAT_LAB_PBR",
                                    {{"MC_TEXTURE_FORMAT_LAB_PBR"}, {"MC_TEXTURE_FORMAT_LAB_PBR_1_3"}}, false, {}));
    for (Axis& axis : axes)
        axis.onRequest = true;
    axes.push_back(versionAxis("MC_VERSION", "12111"));
    axes.push_back(versionAxis("IRIS_VERSION", "11005"));
    return axes;
}

std::vector<glsl::Define> standardMacros() {
    std::vector<glsl::Define> macros{{"IS_IRIS"},
                                     {"IRIS_TAG_SUPPORT", "2"},
                                     {"IRIS_HAS_TRANSLUCENCY_SORTING"},
                                     {"MC_NORMAL_MAP"},
                                     {"MC_SPECULAR_MAP"},
                                     {"MC_RENDER_QUALITY", "1.0"},
                                     {"MC_SHADOW_QUALITY", "1.0"},
                                     {"MC_HAND_DEPTH", "0.125"},
                                     {"MC_MIPMAP_LEVEL", "4"},
                                     {"MAX_COLOR_BUFFERS", "32"}};
    for (const std::string_view extension : splitWords(extensionsEverywhere))
        macros.push_back({fmt::format("MC_GL_{}", extension)});
    for (const auto& [prefix, names] : enumerations)
        for (int number = 0; const std::string_view name : splitWords(names))
            macros.push_back({fmt::format("{}{}", prefix, name), std::to_string(number++)});
    return macros;
}

} // namespace shaderbake::iris
