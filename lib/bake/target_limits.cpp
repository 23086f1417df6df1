#include "bake/target_limits.h"

#include "bake/codes.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

/// By Target. Metal's and Direct3D's are hard limits; Vulkan's and OpenGL's are the least that a device may offer.
struct Allowance {
    std::string_view what;
    std::array<std::uint32_t, allTargets.size()> most;
    std::string_view remark{};
};

constexpr std::uint32_t unlimited = UINT32_MAX;
constexpr Allowance samplerAllowance{"samplers", {16, samplerSlots, samplerSlots, 16}, "; macOS refuses more than 16"};
constexpr Allowance varyingAllowance{"varying slots", {16, 31, 31, 16}};
constexpr Allowance attributeAllowance{"attribute slots", {16, 31, 32, 16}};
// Locations are the same in every permutation, so they run higher than the count in any one.
constexpr Allowance locationAllowance{"attribute locations", {unlimited, 31, 32, unlimited}};
constexpr Allowance outputAllowance{"colour outputs", {8, 8, 8, 8}};
constexpr Allowance blockAllowance{"bytes of uniforms in one block", {16384, unlimited, 65536, 16384}};

constexpr std::array<std::string_view, allTargets.size()> apiNames{"Vulkan", "Metal", "Direct3D", "OpenGL"};

void checkAllowance(const Allowance& allowance, std::uint32_t needed, const Program& program, Stage stage,
                    std::span<const Target> targets, Diagnostics& diagnostics) {
    for (const Target target : targets) {
        const auto index = static_cast<std::size_t>(target);
        const bool isHard = target == Target::Msl || target == Target::Hlsl;
        // The count goes in the help, so that permutations which need different numbers are one fault.
        if (needed > allowance.most[index])
            diagnostics
                .report(isHard ? codes::targetLimit : codes::portability, program.where,
                        fmt::format("the {} stage needs more {} than the {} that {} {} (target {})", nameOf(stage),
                                    allowance.what, allowance.most[index], apiNames[index],
                                    isHard ? "allows" : "guarantees", nameOf(target)))
                .withHelp(fmt::format("it needs {}{}", needed, isHard ? "" : allowance.remark));
    }
}

} // namespace

void checkStageKinds(const Program& program, std::span<const Target> targets, glsl::Version glslVersion,
                     Diagnostics& diagnostics) {
    for (const StageSource& source : program.stages) {
        const Stage stage = source.stage;
        if (stage == Stage::Vertex || stage == Stage::Fragment)
            continue;
        const bool inGlsl = stage == Stage::Geometry  ? glslVersion.atLeast(150, 320)
                            : stage == Stage::Compute ? glslVersion.atLeast(430, 310)
                                                      : glslVersion.atLeast(400, 320);
        for (const Target target : targets) {
            std::string why;
            if (target == Target::Glsl && !inGlsl)
                why = fmt::format("GLSL {} has no such stage", glslVersion.name());
            else if (target == Target::Msl && stage != Stage::Compute)
                why = stage == Stage::Geometry
                          ? "Metal has no geometry stage"
                          : "Metal tessellates through compute kernels, which an engine must drive itself";
            else if (target == Target::Hlsl && stage != Stage::Compute)
                why = "SPIRV-Cross cannot write this kind of stage as HLSL";
            if (!why.empty())
                diagnostics
                    .report(codes::missingStage, program.where,
                            fmt::format("the {} stage cannot be baked to {}: {}", nameOf(stage), nameOf(target), why))
                    .withHelp("bake this program for other targets, or leave it out with --skip");
        }
    }
}

void checkTargetLimits(const Program& program, Stage stage, std::span<const glsl::Variable> variables,
                       std::span<const glsl::Placement> placements, std::span<const Target> targets,
                       Diagnostics& diagnostics) {
    using enum glsl::Variable::Kind;
    std::uint32_t samplers = 0, inputs = 0, locations = 0, outputs = 0, bytes = 0;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        const glsl::Variable& variable = variables[i];
        if (!variable.reached || !placements[i].number)
            continue;
        const std::uint32_t first = *placements[i].number;
        if (variable.kind == Texture) {
            samplers += std::max(variable.arraySize, 1U);
        } else if (variable.kind == Input) {
            inputs += variable.slots;
            locations = std::max(locations, first + variable.slots);
        } else if (variable.kind == Output && stage == Stage::Fragment) {
            outputs = std::max(outputs, first + variable.slots);
        } else if (const auto type = variable.kind == Value ? glsl::ValueType::parse(variable.type) : std::nullopt) {
            bytes = std::max(bytes, first + glsl::Std140::of(*type, variable.arraySize).size);
        }
    }
    const auto check = [&](const Allowance& allowance, std::uint32_t needed) {
        checkAllowance(allowance, needed, program, stage, targets, diagnostics);
    };
    check(samplerAllowance, samplers);
    check(stage == Stage::Vertex ? attributeAllowance : varyingAllowance, inputs);
    check(locationAllowance, stage == Stage::Vertex ? locations : 0);
    check(outputAllowance, outputs);
    check(blockAllowance, bytes);
}

} // namespace shaderbake
