#include "bake/target_limits.h"

#include "bake/codes.h"
#include "glsl/memory_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake {
namespace {

using Quantity = std::uint64_t Allowances::*;

constexpr std::array<std::pair<Quantity, std::string_view>, 17> quantities{{
    {&Allowances::samplers, "samplers"},
    {&Allowances::uniformBlocks, "uniform blocks"},
    {&Allowances::storageBuffers, "storage buffers"},
    {&Allowances::images, "images"},
    {&Allowances::buffers, "buffers"},
    {&Allowances::outputsAndViews, "colour outputs, images and writable buffers"},
    {&Allowances::blockBytes, "bytes of uniforms in one block"},
    {&Allowances::uniformVectors, "vectors of uniforms"},
    {&Allowances::attributes, "attribute slots"},
    {&Allowances::attributeLocations, "attribute locations"},
    {&Allowances::varyings, "varying slots"},
    {&Allowances::colors, "colour outputs"},
    {&Allowances::groupWidth, "invocations along x"},
    {&Allowances::groupHeight, "invocations along y"},
    {&Allowances::groupDepth, "invocations along z"},
    {&Allowances::invocations, "invocations in a work group"},
    {&Allowances::sharedBytes, "bytes of shared memory"},
}};

/// How few rows of four components OpenGL can pack values into.
class PackedRows {
public:
    void add(const glsl::DataType& type) {
        components_ += type.components();
        if (type.value().value_or(glsl::ValueType{}).rows > 2)
            wideRows_ += type.slots();
    }
    std::uint64_t count() const { return std::max(wideRows_, (components_ + 3) / 4); }

private:
    std::uint64_t components_ = 0, wideRows_ = 0;
};

struct Needs {
    Allowances amounts;
    /// The declarations that are to blame, where it is one that is.
    Span largestBlock{}, highestLocation{};
};

Needs needsOf(const StageUsage& usage, Target target) {
    using enum glsl::Variable::Kind;
    Needs needs;
    Allowances& needed = needs.amounts;
    for (const auto& [quantity, what] : quantities)
        needed.*quantity = 0;
    const auto raise = [](std::uint64_t& highest, std::uint64_t amount) {
        return std::exchange(highest, std::max(highest, amount)) < amount;
    };
    std::set<std::uint32_t> gatheredBlocks;
    PackedRows uniforms, varyings;
    for (std::size_t i = 0; i < usage.placements.size(); ++i) {
        const glsl::Variable& variable = usage.io.variables[i];
        if (!variable.reached || !usage.placements[i].number)
            continue;
        const std::uint64_t first = *usage.placements[i].number, count = std::max(variable.type.arraySize(), 1U);
        if (variable.kind == Texture || variable.kind == Sampler) {
            needed.samplers += count;
        } else if (variable.kind == Image || variable.kind == StorageBuffer) {
            (variable.kind == Image ? needed.images : needed.storageBuffers) += count;
            needed.outputsAndViews += variable.isReadOnlyBuffer() && usage.stage != Stage::Compute ? 0 : count;
        } else if (variable.kind == UniformBlock) {
            needed.uniformBlocks += count;
            if (raise(needed.blockBytes, glsl::bytesOfBlock(variable.type, glsl::Packing::Std140)))
                needs.largestBlock = variable.where;
        } else if (variable.kind == PushConstants) {
            needed.uniformBlocks += target == Target::Spirv || target == Target::Glsl ? 0 : 1;
        } else if (variable.kind == Value && variable.type.value()) {
            uniforms.add(variable.type);
            if (target != Target::Glsl)
                gatheredBlocks.insert(usage.placements[i].blockBinding);
            if (raise(needed.blockBytes, first + std140Of(variable.type).size))
                needs.largestBlock = {};
        } else if (variable.kind == Input && usage.stage == Stage::Vertex) {
            needed.attributes += variable.component == 0 ? variable.type.slots() : 0;
            if (raise(needed.attributeLocations, first + variable.type.slots()))
                needs.highestLocation = variable.location ? variable.where : Span{};
        } else if (variable.kind == Input) {
            varyings.add(variable.type);
            needed.varyings = target == Target::Glsl ? varyings.count() : first + variable.type.slots();
        } else if (variable.kind == Output && usage.stage == Stage::Fragment) {
            raise(needed.colors, first + variable.type.slots());
        }
    }
    needed.uniformBlocks += gatheredBlocks.size();
    needed.buffers = needed.uniformBlocks + needed.storageBuffers;
    needed.outputsAndViews += needed.colors;
    needed.uniformVectors = uniforms.count();
    const auto [width, height, depth] = usage.io.workGroup.size;
    std::tie(needed.groupWidth, needed.groupHeight, needed.groupDepth) = std::tuple(width, height, depth);
    needed.invocations = std::min(needed.groupWidth * needed.groupHeight, std::uint64_t{UINT32_MAX}) * depth;
    needed.sharedBytes = usage.io.workGroup.sharedBytes;
    return needs;
}

Span blame(Quantity quantity, const Needs& needs, const StageUsage& usage) {
    const bool isAboutGroup = quantity == &Allowances::groupWidth || quantity == &Allowances::groupHeight ||
                              quantity == &Allowances::groupDepth || quantity == &Allowances::invocations;
    const Span declaration = quantity == &Allowances::blockBytes           ? needs.largestBlock
                             : quantity == &Allowances::attributeLocations ? needs.highestLocation
                             : quantity == &Allowances::sharedBytes        ? usage.io.workGroup.largestShared
                             : isAboutGroup                                ? usage.io.workGroup.where
                                                                           : Span{};
    return declaration.file ? declaration : usage.program.placeOf(usage.stage);
}

} // namespace

void checkStageKinds(const Program& program, const BakeOptions& options, Diagnostics& diagnostics) {
    for (const StageSource& source : program.stages) {
        const Stage stage = source.stage;
        if (isVulkanOnly(stage) && options.vulkanVersion.value_or(12) < 12)
            diagnostics
                .report(codes::missingStage, program.placeOf(stage),
                        fmt::format("Vulkan {} has no {} stage", spellVersion(options.vulkanVersion.value()),
                                    nameOf(stage)))
                .withHelp("it needs --target-env vulkan1.2 or later");
        if (stage == Stage::Mesh && options.clipSpace != glsl::ClipSpace::Unchanged)
            diagnostics.report(codes::missingStage, program.placeOf(stage),
                               "--clip-space cannot convert the positions of a mesh stage");
        if (stage == Stage::Vertex || stage == Stage::Fragment)
            continue;
        for (const Target target : options.targets) {
            const std::string why = infoOf(target).whyNoStage(stage, options.compile.versions);
            if (!why.empty())
                diagnostics
                    .report(codes::missingStage, program.placeOf(stage),
                            fmt::format("the {} stage cannot be baked to {}: {}", nameOf(stage), nameOf(target), why))
                    .withHelp("bake this program for other targets, or leave it out with --skip");
        }
    }
}

void checkTargetLimits(const StageUsage& usage, Target target, const BakeOptions& options, Diagnostics& diagnostics) {
    const Needs needs = needsOf(usage, target);
    const ApiLimits limits = infoOf(target).limitsOf(usage.stage, options.compile.versions);
    for (const auto& [quantity, what] : quantities) {
        const std::uint64_t needed = needs.amounts.*quantity, most = limits.most.*quantity;
        const bool followsFromCount =
            (quantity == &Allowances::attributeLocations && needs.amounts.attributes > limits.most.attributes) ||
            (quantity == &Allowances::groupWidth && !limits.areHard && needed == needs.amounts.invocations &&
             needed > limits.most.invocations);
        if (needed <= most || followsFromCount)
            continue;
        const bool failsOnMacOs = quantity == &Allowances::samplers && most == 16 && !limits.areHard;
        // The count goes in the help, so that permutations which need different numbers are one fault.
        diagnostics
            .report(limits.areHard ? codes::targetLimit : codes::portability, blame(quantity, needs, usage),
                    fmt::format("the {} stage needs more {} than the {} that {} {} (target {})", nameOf(usage.stage),
                                what, most, limits.api, limits.areHard ? "allows" : "guarantees", nameOf(target)))
            .withHelp(fmt::format("it needs {}{}", needed, failsOnMacOs ? "; macOS refuses more than 16" : ""));
    }
}

} // namespace shaderbake
