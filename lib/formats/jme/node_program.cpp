#include "formats/jme/node_program.h"

#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/engine_builds.h"
#include "formats/jme/engine_limits.h"
#include "formats/jme/technique_program.h"
#include "graph/codes.h"
#include "graph/generate.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

graph::Graph graphOf(std::span<const MaterialParameter> parameters, const Technique& technique,
                     const Context& context) {
    graph::Graph graph{.nodes = technique.nodes,
                       .worldParameters = worldParameters(),
                       .listedWorldParameters = technique.worldParameters,
                       .outsideMacros = engineMacros(technique),
                       .where = technique.where};
    for (const MaterialParameter& parameter : parameters) {
        std::vector<std::string>& types = graph.materialParameters.emplace_back(forGraph(parameter)).types;
        // Packed targets are read back as integer textures, which the engine does not let a node have.
        if (parameter.type == "Texture2D" && !context.engineCompatible)
            types.insert(types.end(), {"usampler2D", "isampler2D"});
    }
    for (const MacroParameter& bound : boundParameters(technique))
        graph.boundMacros[bound.parameter] = bound.macro;
    return graph;
}

/// In the order of the material's parameters, so that rewiring does not reorder the axes.
std::vector<MacroParameter> macroParametersOf(const Program& program, const Technique& technique,
                                              const graph::Generated& generated) {
    std::vector<MacroParameter> all;
    all.reserve(program.parameters.size());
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

/// Where it reads or writes `Domain.x`, unless that is a node of its own, as jMonkeyEngine allows.
std::optional<Span> findDomainUse(const Technique& technique) {
    if (!findNamed(technique.nodes, "Domain"))
        for (const graph::Node& node : technique.nodes)
            if (const auto use = findNamespace(node, "Domain"))
                return use;
    return std::nullopt;
}

bool writesTarget(const Technique& technique, const graph::Pin& target) {
    return std::ranges::any_of(technique.nodes, [&](const graph::Node& node) {
        return node.stage == Stage::Fragment && std::ranges::any_of(node.mappings, [&](const graph::Mapping& mapping) {
                   return mapping.to.space == "Global" && mapping.to.name == target.name;
               });
    });
}

/// A technique that needs no domain is its own, and takes only the signatures that it can serve as it is.
bool appliesTo(const Signature& signature, const Program& program, const Technique& technique) {
    const auto matches = [&](const std::string& pattern) { return program.matches(pattern); };
    if (!signature.programs.empty() && std::ranges::none_of(signature.programs, matches))
        return false;
    if (!technique.domain.empty() || findDomainUse(technique))
        return !technique.domain.empty() || signature.domain;
    const auto isWritten = [&](const graph::Pin& target) { return writesTarget(technique, target); };
    return !signature.domain && (!signature.targets || std::ranges::all_of(*signature.targets, isWritten));
}

/// Parameters of one name are one parameter, and the first default counts. False after reporting two types.
bool mergeParameters(const Part& part, std::vector<MaterialParameter>& parameters, Diagnostics& diagnostics) {
    bool agree = true;
    for (const MaterialParameter& parameter : part.parameters) {
        MaterialParameter* first = findNamed(parameters, parameter.name);
        if (!first) {
            parameters.push_back(parameter);
        } else if (forGraph(*first).types != forGraph(parameter).types ||
                   forGraph(*first).isArray != forGraph(parameter).isArray) {
            diagnostics
                .report(graph::codes::typeMismatch, first->where,
                        fmt::format("type mismatch: parameter '{}' is {} here, but {} in {}", parameter.name,
                                    first->type, parameter.type, part.title()))
                .withNote(parameter.where, fmt::format("{} declares it here", part.title()));
            agree = false;
        } else if (!first->defaultValue) {
            first->defaultValue = parameter.defaultValue;
        }
    }
    return agree;
}

/// What the engine must know to pick the program and bind its targets.
void describeSurroundings(const graph::Surroundings& around, const graph::Graph& graph, Program& program) {
    std::vector<std::string> middlewares;
    middlewares.reserve(around.middlewares.size());
    for (const graph::Part* middleware : around.middlewares)
        middlewares.push_back(middleware->path);
    if (around.domain)
        program.properties["domain"] = around.domain->path;
    if (!middlewares.empty())
        program.properties["middlewares"] = join(middlewares, ", ");
    if (graph.targets)
        program.properties["targets"] = join(*graph.targets, ", ");
}

} // namespace

NodePrograms::NodePrograms(Pack& pack, const LoadOptions& options, const Context& context, Parts& parts)
    : pack_(pack), options_(options), context_(context), parts_(parts),
      signatures_(parseSignatures(pack.project, context.diagnostics)) {}

std::vector<MaterialParameter> NodePrograms::add(const MaterialDefinition& material, const Technique& technique) {
    const Program started = startProgram(material, technique);
    const Part* ownDomain = nullptr;
    std::vector<Diagnostic> ownFaults = collectFaults(context_.diagnostics, [&] {
        if (!technique.domain.empty() && !context_.engineCompatible)
            ownDomain = parts_.load(technique.domain, Parts::Kind::Domain, technique.domainWhere);
    });
    ownFaults.insert(ownFaults.end(), technique.faults.begin(), technique.faults.end());
    SharedFaults shared(std::move(ownFaults));
    // Under --compat, that the engine has no domains has been said, and what else it lacks would only bury that.
    const bool lacksOwnDomain = !technique.domain.empty() && !ownDomain;

    const std::vector<Variant> variants = variantsOf(started, technique, ownDomain);
    std::vector<const graph::Part*> knownDomains(ownDomain ? 1 : 0, ownDomain);
    for (const Variant& variant : variants)
        if (variant.domain && !hasErrors(variant.faults))
            knownDomains.push_back(variant.domain);
    std::vector<MaterialParameter> brought;
    for (const Variant& variant : variants) {
        Program program = started;
        program.signature = variant.signature ? variant.signature->name : "";
        std::vector<Diagnostic> faults = collectFaults(context_.diagnostics, [&] {
            if (!lacksOwnDomain && !hasErrors(variant.faults) && variant.isWhole())
                completeVariant(program, material, technique, variant, knownDomains, brought);
        });
        faults.insert(faults.end(), variant.faults.begin(), variant.faults.end());
        shared.addTo(faults);
        program.faultsIfChosen = std::move(faults);
        pack_.programs.push_back(program.isBroken() ? brokenProgram(std::move(program), technique)
                                                    : std::move(program));
    }
    return brought;
}

bool NodePrograms::Variant::isWhole() const {
    return (domain || !signature || !signature->domain) && std::ranges::count(middlewares, nullptr) == 0;
}

std::vector<NodePrograms::Variant> NodePrograms::variantsOf(const Program& program, const Technique& technique,
                                                            const Part* ownDomain) {
    std::vector<Variant> variants;
    for (const Signature& signature : signatures_) {
        if (!appliesTo(signature, program, technique))
            continue;
        usedSignatures_.insert(&signature);
        Variant& variant = variants.emplace_back(Variant{&signature, ownDomain});
        variant.faults = collectFaults(context_.diagnostics, [&] {
            if (context_.engineCompatible && !technique.domain.empty())
                return;
            if (signature.domain)
                variant.domain = parts_.load(signature.domain->text, Parts::Kind::Domain, signature.domain->span);
            for (const Json* path : signature.middlewares)
                variant.middlewares.push_back(parts_.load(path->text, Parts::Kind::Middleware, path->span));
        });
        variant.faults.insert(variant.faults.end(), signature.faults.begin(), signature.faults.end());
    }
    if (!variants.empty())
        return variants;
    Diagnostics found;
    if (const auto use = findDomainUse(technique); use && technique.domain.empty())
        found.report(codes::noDomain, *use, fmt::format("technique '{}' has no domain", technique.name))
            .withHelp("add a line such as 'Domain : Shaderbake/Domains/Unlit.j3dom' to it");
    return {{nullptr, ownDomain, {}, found.sorted()}};
}

void NodePrograms::reportUnusedSignatures() const {
    for (const Signature& signature : signatures_)
        if (!usedSignatures_.contains(&signature))
            SharedFaults(signature.faults).addTo(context_.diagnostics);
}

void NodePrograms::completeVariant(Program& program, const MaterialDefinition& material, Technique technique,
                                   const Variant& variant, std::vector<const graph::Part*> knownDomains,
                                   std::vector<MaterialParameter>& brought) {
    std::vector<const Part*> parts = variant.middlewares;
    if (variant.domain)
        parts.insert(parts.begin(), variant.domain);
    std::vector<MaterialParameter> parameters = material.parameters;
    for (const Part* part : parts) {
        if (!mergeParameters(*part, parameters, context_.diagnostics))
            return;
        std::ranges::copy(part->parameters, std::back_inserter(brought));
        std::ranges::copy(part->worldParameters, std::back_inserter(technique.worldParameters));
        program.renderState.insert(part->renderState.begin(), part->renderState.end());
    }
    program.parameters.assign(parameters.begin(), parameters.end());

    const graph::Surroundings around{variant.signature ? *variant.signature : Signature{},
                                     variant.domain,
                                     {variant.middlewares.begin(), variant.middlewares.end()},
                                     std::move(knownDomains)};
    std::optional<graph::Joined> joined = graph::Joined{graphOf(parameters, technique, context_)};
    if (variant.signature || variant.domain)
        joined = graph::joinGraphs(std::move(joined->graph), around, context_.diagnostics);
    if (!joined)
        return;
    auto generated = graph::generate(joined->graph, context_.diagnostics, [&](const graph::Plan& plan) {
        program.hazards = graph::findLiveGaps(*joined, plan);
        for (const std::size_t node : plan.order)
            if (!plan.live.nodes[node].runs.isNever())
                program.libraryItems.push_back(plan.graph.nodes[node].definition->where);
        if (context_.engineCompatible && parts.empty()) {
            reportGeneratorLimits(plan, context_);
            std::ranges::move(findArrayMappings(plan, context_.assets), std::back_inserter(program.hazards));
        }
    });
    if (!generated || technique.hasErrors)
        return;

    describeSurroundings(around, joined->graph, program);
    setNodeStages(program, generated->stages, technique);
    std::ranges::move(generated->hazards, std::back_inserter(program.hazards));
    program.exclusions = std::move(generated->exclusions);
    addAxes(program, macroParametersOf(program, technique, *generated), technique);
    if (context_.engineCompatible && options_.thorough && parts.empty())
        addNodeBuilds(program, options_);
    if (options_.wantsDiagrams)
        pack_.outlines[program.name()] = std::move(generated->outline);
}

void NodePrograms::check(const Part& part) {
    graph::Surroundings around;
    if (part.isDomain)
        around.domain = &part;
    else
        around.middlewares = {&part};
    Diagnostics found;
    const Technique empty{.where = part.where, .worldParameters = part.worldParameters};
    if (const auto joined = graph::joinGraphs(graphOf(part.parameters, empty, context_), around, found))
        graph::generate(joined->graph, found);
    // A middleware leaves the position to the domain, and a domain may leave it to one that extends it.
    for (const Diagnostic& diagnostic : found.all())
        if (diagnostic.code != &graph::codes::noPosition)
            context_.diagnostics.add(diagnostic);
}

} // namespace shaderbake::jme
