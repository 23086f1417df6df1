#include "bake/binding_checks.h"

#include "bake/codes.h"
#include "bake/sdl3.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

void checkSharedUniforms(std::span<const glsl::Variable> variables, const Program& program, Diagnostics& diagnostics) {
    for (const SharedBlock& block : program.sharedBlocks) {
        for (const glsl::Variable& uniform : variables) {
            const bool isRead = uniform.kind == glsl::Variable::Kind::Value && uniform.mentioned && !uniform.isFaulty;
            const SharedBlock::Member* member = isRead ? findNamed(block.members, uniform.name) : nullptr;
            if (member && (member->type.name != uniform.type.name || member->type.isArray() != uniform.type.isArray() ||
                           member->type.arraySize() < uniform.type.arraySize()))
                diagnostics
                    .report(codes::bindingModel, uniform.where,
                            fmt::format("'{}' is {} here, but {} in the shared block '{}'", uniform.name,
                                        uniform.type.spell(), member->type.spell(), block.name))
                    .withNote(member->where, "the block has it here");
        }
    }
}

void checkKept(const StageResource& resource, Diagnostics& diagnostics) {
    const glsl::Variable& declared = *resource.variable;
    if (declared.kind != glsl::Variable::Kind::Value && declared.binding && declared.binding != resource.binding)
        diagnostics
            .report(
                codes::movedBinding, declared.where,
                fmt::format("'{}' gets binding {}, not its own {}", resource.name, resource.binding, *declared.binding))
            .withHelp("in Vulkan all kinds of resource share one range of bindings, and each keeps its own throughout "
                      "a program");
}

/// A combined sampler's descriptor also serves a separate texture or sampler.
bool canShareDescriptor(const Resource& a, const Resource& b) {
    using enum Resource::Kind;
    const auto isSampled = [](const Resource& r) { return r.hasSampler() || r.kind == SeparateTexture; };
    return a.kind == b.kind || (isSampled(a) && isSampled(b));
}

void checkClash(const StageResource& earlier, const StageResource& later, const Layout& layout,
                Diagnostics& diagnostics) {
    const bool isMapped = layout.model() == BindingModel::Kind::Map;
    if (earlier.id == later.id || !earlier.isReached || !later.isReached ||
        std::tie(earlier.set, earlier.binding) != std::tie(later.set, later.binding) ||
        earlier.kind == Resource::Kind::PushConstants || later.kind == Resource::Kind::PushConstants ||
        (!isMapped && canShareDescriptor(earlier, later)))
        return;
    const std::string place = fmt::format("set {}, binding {}", later.set, later.binding);
    if (isMapped)
        diagnostics
            .report(codes::bindingModel, later.variable->where,
                    fmt::format("'{}' and '{}' would both be at {}", later.name, earlier.name, place))
            .withHelp(R"(in "bindings", give each stage a set or a range of its own)");
    else
        diagnostics
            .report(
                codes::stagesDisagree, later.variable->where,
                fmt::format("'{}' and '{}' are of different kinds, but both at {}", later.name, earlier.name, place))
            .withNote(earlier.variable->where, "the other is here");
}

} // namespace

void checkBindings(std::span<const LinkingStage> stages, const Layout& layout, std::span<const ViewRegister> views,
                   Diagnostics& diagnostics) {
    std::vector<StageResource> earlier;
    for (const LinkingStage& stage : stages) {
        if (!stage.variables)
            continue;
        checkSharedUniforms(*stage.variables, layout.program(), diagnostics);
        if (layout.model() == BindingModel::Kind::Auto)
            continue;
        const std::vector<StageResource> resources = resourcesOf(*stage.variables, stage.stage, layout, views);
        if (layout.model() == BindingModel::Kind::Sdl3) {
            checkForSdl3(resources, stage.stage, layout, diagnostics);
            continue;
        }
        for (const StageResource& resource : resources) {
            if (layout.model() == BindingModel::Kind::Keep)
                checkKept(resource, diagnostics);
            for (const StageResource& other : earlier)
                checkClash(other, resource, layout, diagnostics);
            earlier.push_back(resource);
        }
    }
}

} // namespace shaderbake
