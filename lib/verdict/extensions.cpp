#include "verdict/extensions.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::verdict {
namespace {

constexpr std::array<DesktopExtension, 36> desktopExtensions{{
    {"ARB_draw_buffers", 110, 110},
    {"EXT_texture_array", 110, 130, "sampler1DArray sampler2DArray"},
    {"EXT_gpu_shader4", 110, 150},
    {"ARB_draw_instanced", 110, 140, "gl_InstanceID"},
    {"ARB_texture_rectangle", 110, 140, "sampler2DRect"},
    {"ARB_uniform_buffer_object", 110, 140, "layout"},
    {"ARB_fragment_coord_conventions", 110, 150, "layout"},
    {"ARB_texture_multisample", 110, 150, "sampler2DMS isampler2DMS usampler2DMS"},
    {"ARB_geometry_shader4", 110, 150, "Emit"},
    {"EXT_geometry_shader4", 110, 150, "Emit"},
    {"ARB_explicit_attrib_location", 110, 330, "layout"},
    {"ARB_shader_bit_encoding", 110, 330, "floatBitsTo intBitsTo uintBitsTo"},
    {"ARB_gpu_shader5", 150, 400},
    {"ARB_gpu_shader_fp64", 150, 400, "double dvec dmat"},
    {"ARB_sample_shading", 130, 400, "gl_Sample"},
    {"ARB_tessellation_shader", 150, 400, "gl_Tess"},
    {"ARB_texture_cube_map_array", 130, 400, "samplerCubeArray"},
    {"ARB_texture_gather", 130, 400, "textureGather"},
    {"ARB_texture_query_lod", 130, 400, "textureQuery"},
    {"ARB_separate_shader_objects", 110, 410, "layout"},
    {"ARB_conservative_depth", 130, 420, "depth_"},
    {"ARB_shader_atomic_counters", 140, 420, "atomic_uint"},
    {"ARB_shader_image_load_store", 130, 420, "image iimage uimage early_fragment_tests memoryBarrier"},
    {"EXT_shader_image_load_store", 130, 420, "image iimage uimage early_fragment_tests memoryBarrier"},
    {"ARB_shading_language_420pack", 130, 420},
    {"ARB_shading_language_packing", 130, 420, "pack unpack"},
    {"ARB_arrays_of_arrays", 120, 430},
    {"ARB_compute_shader", 130, 430, "local_size"},
    {"ARB_explicit_uniform_location", 130, 430, "location"},
    {"ARB_shader_image_size", 130, 430, "imageSize"},
    {"ARB_shader_storage_buffer_object", 140, 430, "buffer"},
    {"ARB_texture_query_levels", 130, 430, "textureQueryLevels"},
    {"ARB_enhanced_layouts", 140, 440, "layout"},
    {"ARB_derivative_control", 150, 450, "dFd fwidth"},
    {"EXT_shader_integer_mix", 130, 450, "mix"},
    {"NV_gpu_shader5", 150, 450},
}};

bool isUsedBy(const DesktopExtension& extension, glsl::Tokens code) {
    const std::vector<std::string_view> words = splitWords(extension.words);
    return words.empty() || std::ranges::any_of(code, [&](const glsl::Token& token) {
               return std::ranges::any_of(words, [&](std::string_view word) { return token.text.starts_with(word); });
           });
}

} // namespace

const DesktopExtension* findDesktopExtension(std::string_view name) {
    return name.starts_with("GL_") ? findNamed(desktopExtensions, name.substr(3)) : nullptr;
}

bool lacksExtension(Platform platform, std::string_view name) {
    const DesktopExtension* known = findDesktopExtension(name);
    if (platform == Platform::Android)
        return name.starts_with("GL_ARB_") || isOneOf(name, "GL_EXT_gpu_shader4 GL_EXT_texture_array");
    return name.starts_with("GL_OES_") || (platform == Platform::MacOs && known && known->coreFrom > macOsVersion);
}

glsl::Version versionWithExtensions(const EngineStage& stage, glsl::Tokens code, Platform platform) {
    glsl::Version version = stage.version;
    for (const auto& [name, behavior] : stage.code.extensions) {
        const DesktopExtension* known = findDesktopExtension(name.text);
        if (known && !version.es && behavior != "disable" && !lacksExtension(platform, name.text) &&
            stage.version.number >= known->offeredFrom && known->coreFrom > version.number && isUsedBy(*known, code))
            version.number = known->coreFrom;
    }
    return version;
}

} // namespace shaderbake::verdict
