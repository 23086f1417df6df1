#include "bake/authored_link.h"

#include "bake/codes.h"
#include "bake/locations.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

struct Varying {
    const glsl::Variable* variable;
    std::size_t index;
    std::uint32_t location;

    bool isBlock() const { return !variable->members.empty(); }
    bool overlaps(const Varying& other) const {
        return location < other.location + other.variable->type.slots() &&
               other.location < location + variable->type.slots();
    }
};

/// Those that have been placed.
std::vector<Varying> varyingsOf(const LinkingStage& stage, glsl::Variable::Kind kind) {
    std::vector<Varying> found;
    for (std::size_t i = 0; i < stage.placements.size(); ++i)
        if ((*stage.variables)[i].kind == kind && stage.placements[i].number)
            found.push_back({&(*stage.variables)[i], i, *stage.placements[i].number});
    return found;
}

const Varying* findCounterpart(const Varying& varying, std::span<const Varying> others) {
    const auto found = std::ranges::find_if(others, [&](const Varying& other) {
        return other.location == varying.location && other.variable->component == varying.variable->component;
    });
    return found == others.end() ? nullptr : &*found;
}

/// For the outputs of one stage and the inputs of the next. Either may be missing.
void placeBetween(LinkingStage* from, LinkingStage* to) {
    using enum glsl::Variable::Kind;
    LocationPool pool;
    std::map<std::string_view, std::uint32_t> byName;
    for (const bool located : {true, false}) {
        for (const auto& [stage, kind] : {std::pair{from, Output}, {to, Input}}) {
            for (std::size_t i = 0; stage && i < stage->placements.size(); ++i) {
                const glsl::Variable& variable = (*stage->variables)[i];
                if (variable.kind != kind || variable.location.has_value() != located)
                    continue;
                if (located)
                    pool.take(*variable.location, variable.type.slots());
                if (!byName.contains(variable.name))
                    byName[variable.name] = located ? *variable.location : pool.takeLowest(variable.type.slots());
                stage->placements[i].number = variable.location.value_or(byName[variable.name]);
            }
        }
    }
}

void compareVaryings(LinkingStage& from, const LinkingStage& to, Diagnostics& diagnostics) {
    const std::vector<Varying> outputs = varyingsOf(from, glsl::Variable::Kind::Output);
    for (const Varying& input : varyingsOf(to, glsl::Variable::Kind::Input)) {
        const glsl::Variable& read = *input.variable;
        const Varying* output = findCounterpart(input, outputs);
        // Direct3D packs varyings by their interpolation, so both ends must have it.
        if (output && to.stage == Stage::Fragment && from.stage == Stage::Vertex && !output->isBlock() &&
            output->variable->interpolation == glsl::Interpolation{} && read.interpolation != glsl::Interpolation{})
            from.placements[output->index].interpolation = {read.interpolation};
        if (!read.reached)
            continue;
        if (std::ranges::none_of(outputs, [&](const Varying& other) { return other.overlaps(input); }))
            diagnostics
                .report(codes::stagesDisagree, read.where,
                        fmt::format("the {} stage reads '{}' from location {}, where the {} stage has no output",
                                    nameOf(to.stage), read.name, input.location, nameOf(from.stage)))
                .withHelp(R"(if the engine pairs these files otherwise, list its programs under "shaders")");
        else if (output && read.type.value() && output->variable->type.value() && !canFeed(*output->variable, read))
            diagnostics
                .report(codes::stagesDisagree, read.where,
                        fmt::format("location {} is {} in the {} stage, but {} in the {} stage", input.location,
                                    read.type.spell(), nameOf(to.stage), output->variable->type.spell(),
                                    nameOf(from.stage)))
                .withNote(output->variable->where, "the output is here");
    }
}

void addRenames(const LinkingStage& from, const LinkingStage& to, VaryingFix::Action action,
                std::vector<VaryingFix>& fixes) {
    const std::vector<Varying> outputs = varyingsOf(from, glsl::Variable::Kind::Output);
    const std::vector<Varying> inputs = varyingsOf(to, glsl::Variable::Kind::Input);
    const bool isInput = action == VaryingFix::Action::RenameInput;
    for (const Varying& own : isInput ? inputs : outputs) {
        const std::span<const Varying> others = isInput ? outputs : inputs;
        const Varying* other = findCounterpart(own, others);
        const auto hasItsName = [&](const Varying& each) { return each.variable->name == own.variable->name; };
        if (other ? !hasItsName(*other) : std::ranges::any_of(others, hasItsName))
            fixes.push_back({action, own.location,
                             fmt::format("shaderbakeVarying{}_{}", static_cast<int>(to.stage), own.location)});
    }
}

void addSignatureFixes(const LinkingStage& from, const LinkingStage& to, std::vector<VaryingFix>& fixes) {
    const std::vector<Varying> outputs = varyingsOf(from, glsl::Variable::Kind::Output);
    const std::vector<Varying> inputs = varyingsOf(to, glsl::Variable::Kind::Input);
    const auto isAlone = [](const Varying& varying, std::span<const Varying> others) {
        return std::ranges::none_of(others, [&](const Varying& other) { return other.overlaps(varying); });
    };
    for (const Varying& output : outputs) {
        const glsl::Variable& written = *output.variable;
        std::uint32_t location = output.location;
        const std::vector<glsl::Field> whole{{.type = written.type, .interpolation = written.interpolation}};
        for (const glsl::Field& part : output.isBlock() ? written.type.fields : whole) {
            if (isAlone(output, inputs) && part.type.value() && written.component == 0)
                fixes.push_back({VaryingFix::Action::AddInput, location, "", part.type.name, part.type.arraySize(),
                                 part.interpolation.mode == glsl::Interpolation::Mode::Flat});
            location += part.type.slots();
        }
    }
    for (const Varying& input : inputs)
        if (isAlone(input, outputs))
            fixes.push_back({VaryingFix::Action::DropInput, input.location});
}

} // namespace

void linkAsAuthored(std::span<LinkingStage> stages, const Layout& layout, Diagnostics& diagnostics) {
    LinkingStage* previous = nullptr;
    for (LinkingStage& stage : stages) {
        if (!stage.variables) {
            placeBetween(std::exchange(previous, nullptr), nullptr);
            continue;
        }
        for (const glsl::Variable& variable : *stage.variables) {
            const bool isAttribute = variable.kind == glsl::Variable::Kind::Input && stage.stage == Stage::Vertex;
            stage.placements.push_back(variable.isUniform() || isAttribute ? layout.place(variable, {{}, true})
                                                                           : glsl::Placement{});
        }
        if (stage.stage != Stage::Vertex)
            placeBetween(previous, &stage);
        if (previous)
            compareVaryings(*previous, stage, diagnostics);
        previous = &stage;
    }
    placeBetween(previous, nullptr);
}

std::vector<VaryingFix> fixVaryings(std::span<const LinkingStage> stages, std::size_t index,
                                    std::span<const Target> targets) {
    std::vector<VaryingFix> fixes;
    const LinkingStage& stage = stages[index];
    const LinkingStage* previous = index > 0 && stages[index - 1].variables ? &stages[index - 1] : nullptr;
    const auto matchesStrictly = [](Target target) { return isForDirect3d(target) || target == Target::Wgsl; };
    if (previous && std::ranges::any_of(targets, matchesStrictly))
        addSignatureFixes(*previous, stage, fixes);
    if (std::ranges::count(targets, Target::Glsl) == 0)
        return fixes;
    if (previous)
        addRenames(*previous, stage, VaryingFix::Action::RenameInput, fixes);
    if (index + 1 < stages.size() && stages[index + 1].variables)
        addRenames(stage, stages[index + 1], VaryingFix::Action::RenameOutput, fixes);
    return fixes;
}

} // namespace shaderbake
