#include "render/render_state.h"

#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::render {
namespace {

using StateWords = std::map<std::string, std::string>;

template <typename Value>
struct Choice {
    std::string_view name;
    Value value;
};

/// The first choice is the default.
template <typename Value>
Value choose(const StateWords& state, const std::string& key, std::initializer_list<Choice<Value>> choices) {
    const auto given = state.find(key);
    if (given == state.end())
        return choices.begin()->value;
    if (const auto* choice = findNamed(choices, given->second))
        return choice->value;
    throw DrawError(fmt::format("render state {} cannot be '{}'; it takes {}", key, printable(given->second),
                                join(namesOf(choices), ", ")));
}

bool isOn(const StateWords& state, const std::string& key) {
    return choose<bool>(state, key, {{"On", true}, {"Off", false}});
}

std::vector<float> numbersOf(const StateWords& state, const std::string& key, std::vector<float> numbers) {
    const auto given = state.find(key);
    if (given == state.end())
        return numbers;
    const auto words = splitWords(given->second);
    if (words.size() != numbers.size() || !std::ranges::all_of(words, [](auto word) { return !!parseReal(word); }))
        throw DrawError(fmt::format("render state {} cannot be '{}'; it takes {}", key, printable(given->second),
                                    countOf(numbers.size(), "number")));
    std::ranges::transform(words, numbers.begin(), [](auto word) { return static_cast<float>(*parseReal(word)); });
    return numbers;
}

VkPipelineRasterizationStateCreateInfo rasterOf(const StateWords& state, const Gpu& gpu) {
    auto raster =
        tagged<VkPipelineRasterizationStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO);
    raster.polygonMode =
        choose<VkPolygonMode>(state, "Wireframe", {{"Off", VK_POLYGON_MODE_FILL}, {"On", VK_POLYGON_MODE_LINE}});
    if (raster.polygonMode == VK_POLYGON_MODE_LINE && !gpu.features.fillModeNonSolid)
        throw DrawError("this device cannot draw wireframes");
    raster.cullMode = choose<VkCullModeFlags>(state, "FaceCull",
                                              {{"Back", VK_CULL_MODE_BACK_BIT},
                                               {"Off", VK_CULL_MODE_NONE},
                                               {"Front", VK_CULL_MODE_FRONT_BIT},
                                               {"FrontAndBack", VK_CULL_MODE_FRONT_AND_BACK}});
    // We call row 0 the bottom where Vulkan calls it the top, which mirrors the winding. Unlike a flipped viewport,
    // this also gives gl_FragCoord and dFdy their OpenGL meaning.
    raster.frontFace = VK_FRONT_FACE_CLOCKWISE;
    const auto offset = numbersOf(state, "PolyOffset", {0, 0});
    raster.depthBiasEnable = offset[0] != 0 || offset[1] != 0;
    raster.depthBiasSlopeFactor = offset[0];
    raster.depthBiasConstantFactor = offset[1];
    const float widest = gpu.features.wideLines ? gpu.properties.limits.lineWidthRange[1] : 1;
    raster.lineWidth = std::clamp(numbersOf(state, "LineWidth", {1})[0], 1.0F, widest);
    return raster;
}

VkPipelineDepthStencilStateCreateInfo depthOf(const StateWords& state) {
    auto depth =
        tagged<VkPipelineDepthStencilStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO);
    depth.depthTestEnable = isOn(state, "DepthTest");
    depth.depthWriteEnable = isOn(state, "DepthWrite");
    depth.depthCompareOp = choose<VkCompareOp>(state, "DepthFunc",
                                               {{"LessOrEqual", VK_COMPARE_OP_LESS_OR_EQUAL},
                                                {"Never", VK_COMPARE_OP_NEVER},
                                                {"Equal", VK_COMPARE_OP_EQUAL},
                                                {"Less", VK_COMPARE_OP_LESS},
                                                {"Greater", VK_COMPARE_OP_GREATER},
                                                {"GreaterOrEqual", VK_COMPARE_OP_GREATER_OR_EQUAL},
                                                {"NotEqual", VK_COMPARE_OP_NOT_EQUAL},
                                                {"Always", VK_COMPARE_OP_ALWAYS}});
    return depth;
}

VkBlendOp equationOf(const StateWords& state, const std::string& key, Choice<VkBlendOp> usual) {
    return choose<VkBlendOp>(state, key,
                             {usual,
                              {"Add", VK_BLEND_OP_ADD},
                              {"Subtract", VK_BLEND_OP_SUBTRACT},
                              {"ReverseSubtract", VK_BLEND_OP_REVERSE_SUBTRACT},
                              {"Min", VK_BLEND_OP_MIN},
                              {"Max", VK_BLEND_OP_MAX}});
}

VkPipelineColorBlendAttachmentState blendOf(const StateWords& state) {
    struct Factors {
        VkBlendFactor source, destination;
        bool sumsAlpha = false;
    };
    constexpr VkBlendFactor one = VK_BLEND_FACTOR_ONE, zero = VK_BLEND_FACTOR_ZERO;
    const auto [source, destination, sumsAlpha] =
        choose<Factors>(state, "Blend",
                        {{"Off", {one, zero}},
                         {"Additive", {one, one}},
                         {"PremultAlpha", {one, VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA}},
                         {"AlphaAdditive", {VK_BLEND_FACTOR_SRC_ALPHA, one}},
                         {"Color", {one, VK_BLEND_FACTOR_ONE_MINUS_SRC_COLOR}},
                         {"Alpha", {VK_BLEND_FACTOR_SRC_ALPHA, VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA}},
                         {"AlphaSumA", {VK_BLEND_FACTOR_SRC_ALPHA, VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA, true}},
                         {"Modulate", {VK_BLEND_FACTOR_DST_COLOR, zero}},
                         {"ModulateX2", {VK_BLEND_FACTOR_DST_COLOR, VK_BLEND_FACTOR_SRC_COLOR}},
                         {"Screen", {one, VK_BLEND_FACTOR_ONE_MINUS_SRC_COLOR}},
                         {"Exclusion", {VK_BLEND_FACTOR_ONE_MINUS_DST_COLOR, VK_BLEND_FACTOR_ONE_MINUS_SRC_COLOR}},
                         // Custom factors have no syntax, so they keep the engine's defaults.
                         {"Custom", {one, one}}});
    VkPipelineColorBlendAttachmentState blend{};
    blend.blendEnable = source != one || destination != zero;
    blend.srcColorBlendFactor = source;
    blend.dstColorBlendFactor = destination;
    blend.srcAlphaBlendFactor = sumsAlpha ? one : source;
    blend.dstAlphaBlendFactor = sumsAlpha ? one : destination;
    blend.colorBlendOp = equationOf(state, "BlendEquation", {"Add", VK_BLEND_OP_ADD});
    blend.alphaBlendOp = equationOf(state, "BlendEquationAlpha", {"InheritColor", blend.colorBlendOp});
    // The engine heeds the equations in this mode alone.
    if (blend.blendEnable && state.at("Blend") != "Custom")
        blend.colorBlendOp = blend.alphaBlendOp = VK_BLEND_OP_ADD;
    blend.colorWriteMask = isOn(state, "ColorWrite") ? 0b1111 : 0;
    return blend;
}

} // namespace

FixedState fixedStateOf(const StateWords& renderState, const Gpu& gpu) {
    const FixedState state{rasterOf(renderState, gpu), depthOf(renderState), blendOf(renderState)};
    if (state.blend.blendEnable &&
        !gpu.supports(VK_FORMAT_R32G32B32A32_SFLOAT, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT))
        throw DrawError("this device cannot blend into float targets");
    return state;
}

} // namespace shaderbake::render
