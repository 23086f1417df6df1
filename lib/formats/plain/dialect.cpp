#include "formats/plain/dialect.h"

#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/types.h"
#include "glsl/vulkan_source.h"
#include "glsl/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::plain {
namespace {

/// The extensions whose macros glslang 12 defines for desktop GLSL, each without its "GL_". A star stands for any text.
constexpr std::string_view knownExtensions =
    "AMD_gcn_shader AMD_gpu_shader_* AMD_shader_ballot AMD_shader_explicit_vertex_parameter AMD_shader_fragment_mask "
    "AMD_shader_image_load_store_lod AMD_shader_trinary_minmax AMD_texture_gather_bias_lod ARB_bindless_texture "
    "ARB_compute_shader ARB_derivative_control ARB_draw_instanced ARB_enhanced_layouts ARB_explicit_*_location "
    "ARB_fragment_coord_conventions ARB_fragment_shader_interlock ARB_gpu_shader* ARB_post_depth_coverage "
    "ARB_sample_shading ARB_separate_shader_objects ARB_shader_atomic_counters ARB_shader_ballot "
    "ARB_shader_bit_encoding "
    "ARB_shader_draw_parameters ARB_shader_group_vote ARB_shader_image_* ARB_shader_stencil_export "
    "ARB_shader_storage_buffer_object ARB_shader_texture_* ARB_shading_language_420pack ARB_shading_language_packing "
    "ARB_sparse_texture2 ARB_sparse_texture_clamp ARB_tessellation_shader ARB_texture_cube_map_array "
    "ARB_texture_gather "
    "ARB_texture_multisample ARB_texture_query_lod ARB_texture_rectangle ARB_uniform_buffer_object "
    "ARB_vertex_attrib_64bit ARB_viewport_array EXT_buffer_reference* EXT_control_flow_attributes EXT_debug_printf "
    "EXT_demote_to_helper_invocation EXT_device_group EXT_fragment_invocation_density EXT_fragment_shader_barycentric "
    "EXT_fragment_shading_rate EXT_mesh_shader EXT_multiview EXT_nonuniform_qualifier EXT_null_initializer "
    "EXT_post_depth_coverage EXT_ray_cull_mask EXT_ray_flags_primitive_culling EXT_ray_query EXT_ray_tracing "
    "EXT_samplerless_texture_functions EXT_scalar_block_layout EXT_shader_*bit_storage EXT_shader_atomic_* "
    "EXT_shader_explicit_arithmetic_types* EXT_shader_image_int64 EXT_shader_image_load_formatted "
    "EXT_shader_realtime_clock EXT_shader_subgroup_extended_types_* EXT_shared_memory_block EXT_spirv_intrinsics "
    "EXT_subgroup_uniform_control_flow EXT_terminate_invocation GOOGLE_cpp_style_line_directive "
    "GOOGLE_include_directive KHR_shader_subgroup_* NV_compute_shader_derivatives NV_cooperative_matrix "
    "NV_fragment_shader_barycentric NV_mesh_shader NV_ray_tracing* NV_shader_subgroup_partitioned NV_viewport_array2 "
    "OVR_multiview*";

/// Those of them that the stages name.
std::vector<std::string> extensionsNamedIn(std::span<const glsl::Script> scripts) {
    std::set<std::string_view> named;
    for (const glsl::Script& script : scripts)
        for (const glsl::Token& token : script.tokens())
            if (token.text.starts_with("GL_"))
                named.insert(token.text);
    const std::vector<std::string_view> patterns = splitWords(knownExtensions);
    std::vector<std::string> found;
    for (const std::string_view name : named)
        if (std::ranges::any_of(patterns,
                                [&](std::string_view pattern) { return matchesPattern(name.substr(3), pattern); }))
            found.emplace_back(name);
    return found;
}

/// The type after the `uniform` at `at`, and the token after that.
glsl::Tokens uniformTypeAt(glsl::Tokens tokens, std::size_t at) {
    if (!tokens[at].is("uniform"))
        return {};
    while (at + 1 < tokens.size() && (glsl::isQualifier(tokens[at].text) || tokens[at].is("layout")))
        at = tokens[at].is("layout") ? glsl::closingBracket(tokens, at + 1) + 1 : at + 1;
    return at + 1 < tokens.size() ? tokens.subspan(at, 2) : glsl::Tokens();
}

bool isOnlyVulkans(glsl::Tokens tokens, std::size_t at) {
    const glsl::Token& token = tokens[at];
    if (token.is("layout") && at + 1 < tokens.size()) {
        const glsl::Tokens items =
            tokens.subspan(at, std::min(glsl::closingBracket(tokens, at + 1), tokens.size()) - at);
        return std::ranges::any_of(items, [](const glsl::Token& word) {
            return isOneOf(word.text, "set push_constant constant_id input_attachment_index buffer_reference");
        });
    }
    const glsl::Tokens type = uniformTypeAt(tokens, at);
    return token.is("gl_VertexIndex") || token.is("gl_InstanceIndex") ||
           (!type.empty() && glsl::isLaterKeyword(type[0].text, {{}, true}));
}

bool isOnlyOpenGls(glsl::Tokens tokens, std::size_t at, const std::set<std::string_view>& structs) {
    const glsl::Tokens type = uniformTypeAt(tokens, at);
    if (!type.empty())
        return glsl::ValueType::parse(type[0].text) || type[0].is("struct") || type[0].is("atomic_uint") ||
               (structs.contains(type[0].text) && !type[1].is('{'));
    const std::string_view word = tokens[at].text;
    return word == "attribute" || word == "varying" ||
           (word.starts_with("texture") && isOneOf(word, "texture2D textureCube") && at + 1 < tokens.size() &&
            tokens[at + 1].is('(')) ||
           (word.starts_with("gl_") &&
            isOneOf(word,
                    "gl_VertexID gl_InstanceID gl_FragColor gl_FragData gl_Vertex gl_Color gl_TexCoord gl_DepthRange"));
}

/// What the words of a program say about its dialect. One that only Vulkan has settles it.
struct Evidence {
    bool needsVulkan = false, testsVulkan = false, mayNeedOpenGl = false, alwaysNeedsOpenGl = false;

    void read(const glsl::Script& script) {
        using enum glsl::Section::Kind;
        std::set<std::string_view> structs, macros;
        int depth = 0;
        for (const glsl::Section& section : script.sections()) {
            depth += section.opensConditional() ? 1 : section.kind == Endif ? -1 : 0;
            if (section.macro)
                macros.insert(section.macro->name.text);
            const glsl::Tokens tokens = section.tokens;
            for (std::size_t i = 0; i < tokens.size() && !needsVulkan; ++i) {
                if (!tokens[i].isIdentifier())
                    continue;
                if (i > 0 && tokens[i - 1].is("struct"))
                    structs.insert(tokens[i].text);
                const bool isOpenGls = isOnlyOpenGls(tokens, i, structs);
                needsVulkan = isOnlyVulkans(tokens, i);
                testsVulkan = testsVulkan || (section.opensBranch() && tokens[i].is("VULKAN"));
                mayNeedOpenGl = mayNeedOpenGl || isOpenGls;
                alwaysNeedsOpenGl = alwaysNeedsOpenGl || (isOpenGls && depth == 0 && section.kind == Code &&
                                                          !macros.contains(tokens[i].text));
            }
        }
    }
};

} // namespace

std::string_view macroOfStage(Stage stage) {
    constexpr std::array<std::string_view, glsl::allStages.size()> macros{"GL_VERTEX_SHADER",
                                                                          "GL_TESSELLATION_CONTROL_SHADER",
                                                                          "GL_TESSELLATION_EVALUATION_SHADER",
                                                                          "GL_GEOMETRY_SHADER",
                                                                          "GL_FRAGMENT_SHADER",
                                                                          "GL_COMPUTE_SHADER",
                                                                          "GL_TASK_SHADER_NV",
                                                                          "GL_MESH_SHADER_NV",
                                                                          "GL_RAY_GENERATION_SHADER_EXT",
                                                                          "GL_INTERSECTION_SHADER_EXT",
                                                                          "GL_ANY_HIT_SHADER_EXT",
                                                                          "GL_CLOSEST_HIT_SHADER_EXT",
                                                                          "GL_MISS_SHADER_EXT",
                                                                          "GL_CALLABLE_SHADER_EXT"};
    return macros[static_cast<std::size_t>(stage)];
}

std::string_view foreignLanguageOf(const glsl::Script& stage) {
    const glsl::Tokens tokens = stage.tokens();
    if (std::ranges::any_of(stage.sections(), [](const glsl::Section& each) { return each.keyword() == "version"; }))
        return {};
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        const std::string_view next = tokens[i + 1].text;
        if (tokens[i].is(':') && (toUpper(next).starts_with("SV_") || next == "register"))
            return "HLSL";
        if (tokens[i].is('@') && isOneOf(next, "vertex fragment compute"))
            return "WGSL";
        if (tokens[i].is("namespace") && next == "metal")
            return "Metal";
    }
    return {};
}

std::optional<glsl::Version> versionOf(const glsl::Script& stage, Diagnostics& diagnostics) {
    const auto line = std::ranges::find(stage.sections(), "version", &glsl::Section::keyword);
    if (line == stage.sections().end())
        return std::nullopt;
    const auto version = glsl::versionIn(line->tokens);
    if (!version)
        diagnostics
            .report(glsl::codes::preprocessor, stage.origin(*line),
                    fmt::format("there is no GLSL '{}'", glsl::spell(line->arguments())))
            .withHelp("write as in #version 450, or #version 300 es");
    return version;
}

SourceDialect dialectOf(std::span<const StageSource> stages, std::span<const glsl::Script> scripts,
                        glsl::Version version) {
    Evidence evidence{.needsVulkan = std::ranges::any_of(stages, glsl::isVulkanOnly, &StageSource::stage)};
    for (const glsl::Script& script : scripts)
        evidence.read(script);
    // Source that asks whether it is Vulkan's keeps what is only OpenGL's in the other branch.
    const bool suitsVulkan = evidence.testsVulkan ? version.atLeast(140, 310) && !evidence.alwaysNeedsOpenGl
                                                  : version.atLeast(420, 310) && !evidence.mayNeedOpenGl;
    return {.version = version,
            .extensions = extensionsNamedIn(scripts),
            .positionAttribute = "",
            .isVulkan = evidence.needsVulkan || suitsVulkan,
            .keepsLayout = true};
}

} // namespace shaderbake::plain
