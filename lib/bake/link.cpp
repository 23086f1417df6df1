#include "bake/link.h"

#include "bake/codes.h"
#include "bake/locations.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

using glsl::Placement;
using glsl::Variable;

/// A variable in its stage.
struct End {
    Stage stage;
    const Variable* variable;
    Placement* placement;
};

bool isVaryingBlock(const Variable& variable) {
    return !variable.isUniform() && !variable.members.empty();
}

void reportMismatch(const End& later, const End& earlier, Diagnostics& diagnostics) {
    if (later.variable->isFaulty || earlier.variable->isFaulty)
        return;
    diagnostics
        .report(codes::stageMismatch, later.variable->where,
                fmt::format("'{}' is {} in the {} stage, but {} in the {} stage", later.variable->name,
                            later.variable->type.spell(), nameOf(later.stage), earlier.variable->type.spell(),
                            nameOf(earlier.stage)))
        .withNote(earlier.variable->where, "the other declaration is here");
}

bool sharesLocation(const Variable& a, const Variable& b) {
    return a.location && a.location == b.location && a.component == b.component;
}

std::vector<glsl::Interpolation> interpolationsOf(const Variable& varying) {
    if (!isVaryingBlock(varying))
        return {varying.interpolation};
    std::vector<glsl::Interpolation> each;
    for (const glsl::Field& field : varying.type.fields)
        each.push_back(field.interpolation);
    return each;
}

/// The reader's interpolation is the one that counts, but Direct3D and older OpenGL want it on both ends.
void reconcile(const End& output, const End& input, glsl::Dialect dialect) {
    const Variable &written = *output.variable, &read = *input.variable;
    output.placement->number = input.placement->number;
    if (auto wanted = interpolationsOf(read);
        wanted != interpolationsOf(written) && (input.stage == Stage::Fragment || !dialect.vulkan))
        output.placement->interpolation = std::move(wanted);
    if (dialect.vulkan)
        return;
    for (const End& end : {output, input}) {
        end.placement->sharesLocation = sharesLocation(written, read);
        end.placement->becomesInvariant = (written.isInvariant || read.isInvariant) && !end.variable->isInvariant;
        if (written.identifier() != read.identifier())
            end.placement->renamedFor = input.stage;
    }
}

void reportUnfed(const End& input, const LinkingStage& from, Diagnostics& diagnostics) {
    // A location that could not be read may be the one that was to join them.
    const auto mayBeFeeder = [&](const Variable& other) {
        return other.kind == Variable::Kind::Output && other.isFaulty && !other.location && input.variable->location;
    };
    if (input.variable->isFaulty || std::ranges::any_of(*from.variables, mayBeFeeder))
        return;
    std::vector<std::string> names;
    for (const Variable& candidate : *from.variables)
        if (candidate.kind == Variable::Kind::Output)
            names.push_back(candidate.name);
    diagnostics
        .report(codes::unfedVarying, input.variable->where,
                fmt::format("the {} stage reads '{}', which the {} stage does not declare", nameOf(input.stage),
                            input.variable->name, nameOf(from.stage)))
        .withHelp(didYouMean(input.variable->name, names));
}

void reportUnwritten(const End& input, Stage from, const Variable* feeder, Diagnostics& diagnostics) {
    const Variable& read = *input.variable;
    const std::string_view written = read.where.text();
    Diagnostic& fault = diagnostics.report(
        codes::unwrittenVarying, read.where,
        fmt::format("the {} stage reads '{}', which the {} stage never writes", nameOf(input.stage),
                    read.isStandIn && written.starts_with("gl_") ? written : read.name, nameOf(from)));
    if (feeder)
        fault.withNote(feeder->where, "it is declared here");
}

/// The location that the author gave either end of a varying, unless others share it by component.
std::optional<std::uint32_t> authorsLocationOf(const Variable& input, const LinkingStage& from,
                                               const LinkingStage& to) {
    const Variable* feeder = from.variables ? findFeeder(input, *from.variables) : nullptr;
    const auto location = input.location || !feeder ? input.location : feeder->location;
    const auto sharesIt = [&](const Variable& other) {
        return &other != &input && other.kind == Variable::Kind::Input && other.location == location;
    };
    return std::ranges::any_of(*to.variables, sharesIt) ? std::nullopt : location;
}

void connect(LinkingStage& from, LinkingStage& to, const Layout& layout, glsl::Dialect dialect,
             Diagnostics& diagnostics) {
    const auto keptLocationOf = [&](const Variable& input) {
        return layout.program().dialect.keepsLayout ? authorsLocationOf(input, from, to) : std::nullopt;
    };
    LocationPool pool;
    for (const Variable& input : *to.variables)
        if (const auto location = input.kind == Variable::Kind::Input ? keptLocationOf(input) : std::nullopt)
            pool.take(*location, input.type.slots());
    std::uint32_t next = 0;
    for (std::size_t i = 0; i < to.placements.size(); ++i) {
        const End input{to.stage, &(*to.variables)[i], &to.placements[i]};
        if (input.variable->kind != Variable::Kind::Input || !input.variable->reached)
            continue;
        const Variable* feeder = from.variables ? findFeeder(*input.variable, *from.variables) : nullptr;
        // A built-in needs no declaration, so it is legal to read one that nothing writes.
        if (from.variables && !feeder && input.variable->isStandIn) {
            reportUnwritten(input, from.stage, nullptr, diagnostics);
            continue;
        }
        input.placement->number = keptLocationOf(*input.variable);
        if (!input.placement->number) {
            input.placement->number = pool.takeLowest(input.variable->type.slots(), next);
            next = *input.placement->number + input.variable->type.slots();
        }
        if (!from.variables)
            continue;
        if (!feeder) {
            reportUnfed(input, from, diagnostics);
            continue;
        }
        const End output{from.stage, feeder,
                         &from.placements[static_cast<std::size_t>(feeder - from.variables->data())]};
        if (!canFeed(*feeder, *input.variable)) {
            reportMismatch(input, output, diagnostics);
            continue;
        }
        reconcile(output, input, dialect);
        if (!feeder->reached)
            reportUnwritten(input, from.stage, feeder, diagnostics);
    }
}

/// The declarations of each uniform, by name.
using Uniforms = std::multimap<std::string_view, End>;

/// `nameOf` gives an empty name for a variable that does not count.
template <typename Name>
Uniforms gatherUniforms(std::span<LinkingStage> stages, Name nameOf) {
    Uniforms uniforms;
    for (LinkingStage& stage : stages)
        for (std::size_t i = 0; i < stage.placements.size(); ++i)
            if (const Variable& variable = (*stage.variables)[i]; variable.isUniform() && !nameOf(variable).empty())
                uniforms.emplace(nameOf(variable), End{stage.stage, &variable, &stage.placements[i]});
    return uniforms;
}

/// Calls `compare(earlier, later)` for every two declarations of one uniform.
template <typename Compare>
void forEachPair(const Uniforms& uniforms, Compare compare) {
    for (auto earlier = uniforms.begin(); earlier != uniforms.end(); ++earlier)
        for (auto later = std::next(earlier); later != uniforms.end() && later->first == earlier->first; ++later)
            compare(earlier->second, later->second);
}

void checkUniformTypes(std::span<LinkingStage> stages, Diagnostics& diagnostics) {
    const auto nameIfUsed = [](const Variable& v) { return v.reached ? std::string_view(v.name) : ""; };
    forEachPair(gatherUniforms(stages, nameIfUsed), [&](const End& earlier, const End& later) {
        if (!haveSameStructure(earlier.variable->type, later.variable->type))
            reportMismatch(later, earlier, diagnostics);
    });
}

/// OpenGL compares whole uniforms, and unused ones too.
void reconcileUniformTypes(std::span<LinkingStage> stages, Diagnostics& diagnostics) {
    const auto wholeName = [](const Variable& v) {
        const std::size_t end = v.name.find_first_of(".[");
        return end != std::string::npos && v.members.empty() ? "" : std::string_view(v.name).substr(0, end);
    };
    forEachPair(gatherUniforms(stages, wholeName), [&](const End& earlier, const End& later) {
        const Variable &a = *earlier.variable, &b = *later.variable;
        if (a.members == b.members && haveSameStructure(a.type, b.type))
            return;
        earlier.placement->isOmitted = earlier.placement->isOmitted || !a.reached;
        later.placement->isOmitted = later.placement->isOmitted || !b.reached;
        if (a.reached && b.reached && a.members != b.members && !a.isFaulty && !b.isFaulty)
            diagnostics
                .report(codes::stageMismatch, b.where,
                        fmt::format("'{}' is {} in the {} stage, but {} in the {} stage", wholeName(b),
                                    b.members.empty() ? b.type.spell() : b.members, nameOf(later.stage),
                                    a.members.empty() ? a.type.spell() : a.members, nameOf(earlier.stage)))
                .withNote(a.where, "the other declaration is here");
    });
}

/// In GLSL ES a uniform has one precision. The higher one keeps the meaning of both stages.
void reconcilePrecisions(std::span<LinkingStage> stages) {
    bool needsHighPrecision = false;
    const auto name = [](const Variable& v) { return std::string_view(v.name); };
    forEachPair(gatherUniforms(stages, name), [&](const End& a, const End& b) {
        const glsl::Precision higher = std::max(a.variable->precision, b.variable->precision);
        const bool isMember = a.variable->name.find('.') != std::string::npos;
        if (a.placement->isOmitted || b.placement->isOmitted)
            return;
        if (!haveSamePrecisions(a.variable->type, b.variable->type) ||
            (isMember && a.variable->precision != b.variable->precision))
            needsHighPrecision = true;
        else
            for (const End& end : {a, b})
                if (end.variable->precision < higher)
                    end.placement->precision = std::max(end.placement->precision, higher);
    });
    for (LinkingStage& stage : stages)
        for (Placement& placement : stage.placements)
            placement.needsHighPrecision = needsHighPrecision;
}

/// An array takes one binding in Vulkan, but in OpenGL it takes one for each element.
void dropOverlappingBindings(std::span<LinkingStage> stages, Diagnostics& diagnostics) {
    std::vector<End> bound;
    for (const auto& [name, end] : gatherUniforms(
             stages, [](const Variable& v) { return v.binding && v.mentioned ? std::string_view(v.name) : ""; }))
        bound.push_back(end);
    for (const End& array : bound) {
        const std::uint32_t first = *array.placement->number, end = first + array.variable->type.arraySize();
        array.placement->losesBinding = std::ranges::any_of(bound, [&](const End& other) {
            return other.variable->kind == array.variable->kind && other.placement->number > first &&
                   other.placement->number < end;
        });
        if (array.placement->losesBinding)
            diagnostics
                .report(codes::lossyTranslation, array.variable->where,
                        fmt::format("in GLSL, '{}' loses its layout(binding), as its elements would take the bindings "
                                    "of what follows it",
                                    array.variable->name))
                .withHelp("bind it by name, or declare it after the others");
    }
}

} // namespace

const Variable* findFeeder(const Variable& input, const std::vector<Variable>& candidates) {
    const Variable* byName = nullptr;
    for (const Variable& output : candidates) {
        if (output.kind == Variable::Kind::Output && sharesLocation(input, output))
            return &output;
        if (output.kind == Variable::Kind::Output && output.name == input.name)
            byName = &output;
    }
    return byName;
}

bool canFeed(const Variable& output, const Variable& input) {
    // Blocks that are matched by location may differ in name.
    glsl::DataType given = output.type;
    if (isVaryingBlock(output) && isVaryingBlock(input))
        given.name = input.type.name;
    return isVaryingBlock(output) == isVaryingBlock(input) && haveSameStructure(given, input.type);
}

void linkStages(std::span<LinkingStage> stages, const Layout& layout, glsl::Dialect dialect, Diagnostics& diagnostics) {
    for (std::size_t index = 0; index < stages.size(); ++index) {
        LinkingStage& stage = stages[index];
        if (!stage.variables)
            continue;
        for (const Variable& variable : *stage.variables) {
            const bool isAttribute = variable.kind == Variable::Kind::Input && stage.stage == Stage::Vertex;
            stage.placements.push_back(variable.mentioned && (variable.isUniform() || isAttribute)
                                           ? layout.place(variable, dialect)
                                           : Placement{});
        }
        if (stage.stage == Stage::Vertex)
            fitAttributes(*stage.variables, stage.placements);
        else if (index == 0)
            placeUnlinked(*stage.variables, Variable::Kind::Input, stage.placements);
        else
            connect(stages[index - 1], stage, layout, dialect, diagnostics);
        if (index + 1 == stages.size())
            placeUnlinked(*stage.variables, Variable::Kind::Output, stage.placements);
    }
    checkUniformTypes(stages, diagnostics);
    if (dialect.vulkan)
        return;
    reconcileUniformTypes(stages, diagnostics);
    if (dialect.version.es)
        reconcilePrecisions(stages);
    if (dialect.version.atLeast(420, 310))
        dropOverlappingBindings(stages, diagnostics);
    // In these a stage has bindings of its own, which OpenGL would refuse to link.
    if (layout.model() == BindingModel::Kind::Sdl3 || layout.model() == BindingModel::Kind::Map)
        for (LinkingStage& stage : stages)
            for (Placement& placement : stage.placements)
                placement.losesBinding = true;
}

} // namespace shaderbake
