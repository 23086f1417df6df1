#include "bake/link.h"

#include "bake/codes.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake {
namespace {

using glsl::Placement;
using glsl::Variable;

std::string fullTypeOf(const Variable& variable) {
    return variable.arraySize == 0 ? variable.type : fmt::format("{}[{}]", variable.type, variable.arraySize);
}

void reportMismatch(const Variable& later, Stage laterStage, const Variable& earlier, Stage earlierStage,
                    Diagnostics& diagnostics) {
    diagnostics
        .report(codes::stageMismatch, later.where,
                fmt::format("'{}' is {} in the {} stage, but {} in the {} stage", later.name, fullTypeOf(later),
                            nameOf(laterStage), fullTypeOf(earlier), nameOf(earlierStage)))
        .withNote(earlier.where, "the other declaration is here");
}

const Variable* findFeeder(const Variable& input, const std::vector<Variable>& candidates) {
    const Variable* byName = nullptr;
    for (const Variable& output : candidates) {
        if (output.kind == Variable::Kind::Output && input.location && output.location == input.location)
            return &output;
        if (output.kind == Variable::Kind::Output && output.name == input.name)
            byName = &output;
    }
    return byName;
}

void connect(const StageInterface& from, const StageInterface& to, std::vector<Placement>& outputs,
             std::vector<Placement>& inputs, Diagnostics& diagnostics) {
    std::uint32_t next = 0;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const Variable& input = (*to.variables)[i];
        if (input.kind != Variable::Kind::Input || !input.reached)
            continue;
        inputs[i].number = std::exchange(next, next + input.slots);
        const Variable* output = from.variables ? findFeeder(input, *from.variables) : nullptr;
        if (from.variables && !output) {
            std::vector<std::string> names;
            for (const Variable& candidate : *from.variables)
                if (candidate.kind == Variable::Kind::Output)
                    names.push_back(candidate.name);
            diagnostics
                .report(codes::unfedVarying, input.where,
                        fmt::format("the {} stage reads '{}', which the {} stage does not declare", nameOf(to.stage),
                                    input.name, nameOf(from.stage)))
                .withHelp(didYouMean(input.name, names));
        } else if (output && fullTypeOf(*output) != fullTypeOf(input)) {
            reportMismatch(input, to.stage, *output, from.stage, diagnostics);
        } else if (output) {
            outputs[static_cast<std::size_t>(output - from.variables->data())].number = inputs[i].number;
            if (!output->reached)
                diagnostics
                    .report(codes::unwrittenVarying, input.where,
                            fmt::format("the {} stage reads '{}', which the {} stage never writes", nameOf(to.stage),
                                        input.name, nameOf(from.stage)))
                    .withNote(output->where, "it is declared here");
        }
    }
}

/// For the last stage: the author's locations, and the free ones in order for the rest.
void placeOutputs(const std::vector<Variable>& variables, std::vector<Placement>& placements) {
    std::set<std::uint32_t> taken;
    for (const bool located : {true, false}) {
        for (std::size_t i = 0; i < variables.size(); ++i) {
            const Variable& output = variables[i];
            if (output.kind != Variable::Kind::Output || output.location.has_value() != located)
                continue;
            std::uint32_t location = output.location.value_or(0);
            while (!located && taken.lower_bound(location) != taken.lower_bound(location + output.slots))
                ++location;
            placements[i].number = location;
            for (std::uint32_t slot = 0; slot < output.slots; ++slot)
                taken.insert(location + slot);
        }
    }
}

} // namespace

std::vector<std::vector<Placement>> linkStages(std::span<const StageInterface> stages, const Layout& layout,
                                               Diagnostics& diagnostics) {
    std::vector<std::vector<Placement>> placements(stages.size());
    std::map<std::string_view, std::pair<const Variable*, Stage>> uniforms;
    for (std::size_t index = 0; index < stages.size(); ++index) {
        const auto [stage, variables] = stages[index];
        if (!variables)
            continue;
        for (const Variable& variable : *variables) {
            const bool isUniform = variable.kind != Variable::Kind::Input && variable.kind != Variable::Kind::Output;
            const bool isAttribute = variable.kind == Variable::Kind::Input && index == 0;
            placements[index].push_back(variable.mentioned && (isUniform || isAttribute) ? layout.place(variable)
                                                                                         : Placement{});
            if (!isUniform || !variable.reached)
                continue;
            if (const auto [first, firstStage] = uniforms.try_emplace(variable.name, &variable, stage).first->second;
                fullTypeOf(*first) != fullTypeOf(variable))
                reportMismatch(variable, stage, *first, firstStage, diagnostics);
        }
        if (index > 0)
            connect(stages[index - 1], stages[index], placements[index - 1], placements[index], diagnostics);
        if (index + 1 == stages.size())
            placeOutputs(*variables, placements[index]);
    }
    return placements;
}

} // namespace shaderbake
