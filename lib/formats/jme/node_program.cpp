#include "formats/jme/node_program.h"

#include "formats/jme/engine_limits.h"
#include "formats/jme/technique_program.h"
#include "graph/generate.h"

#include <algorithm>

namespace shaderbake::jme {
namespace {

graph::Graph graphOf(const MaterialDefinition& material, const Technique& technique) {
    graph::Graph graph{.nodes = technique.nodes,
                       .worldParameters = worldParameters(),
                       .listedWorldParameters = technique.worldParameters,
                       .outsideMacros = engineMacros(technique),
                       .where = technique.where};
    for (const MaterialParameter& parameter : material.parameters)
        graph.materialParameters.push_back(forGraph(parameter));
    for (const MacroParameter& bound : boundParameters(technique))
        graph.boundMacros[bound.parameter] = bound.macro;
    return graph;
}

/// In the order of the material's parameters, so that rewiring does not reorder the axes.
std::vector<MacroParameter> macroParametersOf(const Program& program, const Technique& technique,
                                              const graph::Generated& generated) {
    std::vector<MacroParameter> all;
    for (const graph::Dependence& tested : generated.tested)
        all.push_back({tested.parameter, tested.macro, tested.where, true});
    for (const graph::Dependence& sizing : generated.sizing)
        all.push_back({sizing.parameter, sizing.macro, sizing.where});
    std::ranges::copy(boundParameters(technique), std::back_inserter(all));

    std::vector<MacroParameter> ordered;
    for (const Parameter& parameter : program.parameters)
        if (const auto first = std::ranges::find(all, parameter.name, &MacroParameter::parameter); first != all.end())
            ordered.push_back(*first);
    return ordered;
}

} // namespace

void addNodePrograms(const MaterialDefinition& material, const Technique& technique, const Context& context,
                     const LoadOptions& options, Pack& pack) {
    auto generated = graph::generate(graphOf(material, technique), context.diagnostics, [&](const graph::Plan& plan) {
        if (context.engineCompatible)
            reportGeneratorLimits(plan, context);
    });
    if (!generated || technique.hasErrors)
        return;

    Program program = startProgram(material, technique);
    program.rules.version = {150};
    program.rules.mergeDuplicates = true;
    for (const StageSource& stage : generated->stages) {
        program.stages.push_back({stage.stage, prologue(stage.stage, technique)});
        program.stages.back().text.append(stage.text);
    }
    program.hazards = std::move(generated->hazards);
    program.exclusions = std::move(generated->exclusions);
    addAxes(program, macroParametersOf(program, technique, *generated), technique);
    if (options.wantsDiagrams)
        pack.outlines[program.name()] = std::move(generated->outline);
    pack.programs.push_back(std::move(program));
}

} // namespace shaderbake::jme
