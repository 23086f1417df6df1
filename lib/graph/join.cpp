#include "graph/join.h"

#include "base/strings.h"
#include "graph/codes.h"
#include "graph/join_steps.h"
#include "graph/plan.h"
#include "graph/sort.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {
namespace {

const Endpoint& outerEnd(const Mapping& mapping) {
    return mapping.isOutput ? mapping.to : mapping.from;
}

/// The material comes first, so that it keeps its identifiers and the domain has the last word on each Global.
void gatherNodes(JoinState& state) {
    std::ranges::move(std::exchange(state.joined.graph.nodes, {}), std::back_inserter(state.nodes));
    for (std::size_t scope = 1; scope <= state.domainScope(); ++scope) {
        const Part* part = state.partOf(scope);
        for (Node node : part ? std::span(part->nodes) : std::span<const Node>()) {
            node.scope = scope;
            node.owner = part->name;
            state.nodes.push_back(std::move(node));
        }
    }
}

/// The vertex stage's Global starts as the position, and that must be the position as the middlewares leave it.
void startPositionGlobal(JoinState& state) {
    const Endpoint* global = nullptr;
    for (const Node& node : state.nodes)
        for (const Mapping& mapping : node.mappings)
            if (node.stage == Stage::Vertex && outerEnd(mapping).space == "Global" &&
                (!mapping.isOutput || !mapping.to.swizzle.empty() || !mapping.condition.isAlways() ||
                 !node.condition.isAlways()))
                global = &outerEnd(mapping);
    if (!global || state.around.middlewares.empty() || !state.joined.graph.hasPosition)
        return;
    const Span where = global->where;
    Pin start{.name = "start", .type = "vec4", .where = where};
    start.defaultValue.append("vec4(0.0, 0.0, 0.0, 1.0)", where);
    state.nodes[state.addJunction("Global", std::move(start), Stage::Vertex)].mappings = {
        {.to = {"", "start", "", where}, .from = {"Attr", std::string(positionAttribute), "", where}, .where = where},
        {.isOutput = true,
         .to = {"Global", global->name, "", where},
         .from = {"", "start", "", where},
         .where = where}};
    std::ranges::rotate(state.nodes, state.nodes.end() - 1);
}

/// The first mapping that reads the vertex stage's Global, or leaves part of it, before any has set all of it.
const Mapping* findReadOfStartingPosition(const JoinState& state) {
    for (const Node& node : state.nodes)
        for (const bool isOutput : {false, true})
            for (const Mapping& mapping : node.mappings)
                if (node.stage == Stage::Vertex && mapping.isOutput == isOutput && outerEnd(mapping).space == "Global")
                    return isOutput && mapping.to.swizzle.empty() && mapping.condition.isAlways() &&
                                   node.condition.isAlways()
                               ? nullptr
                               : &mapping;
    return nullptr;
}

/// A domain or a signature that says what the mesh has, and leaves inPosition out, must not be asked for it.
void settlePosition(JoinState& state) {
    Graph& graph = state.joined.graph;
    const Signature& signature = state.around.signature;
    const auto readsPosition = [](const Node& node) {
        return std::ranges::any_of(node.mappings, [](const Mapping& mapping) {
            return mapping.from.space == "Attr" && mapping.from.name == positionAttribute;
        });
    };
    const Part* domain = state.around.domain;
    if ((!domain && !signature.attributes) || (domain && findNamed(domain->attributes, positionAttribute)) ||
        (signature.attributes && findNamed(*signature.attributes, positionAttribute)) ||
        std::ranges::any_of(state.nodes, readsPosition))
        return;
    const Mapping* read = findReadOfStartingPosition(state);
    graph.hasPosition = read != nullptr;
    if (read && signature.attributes)
        state.diagnostics
            .report(codes::missingAttribute, signature.where,
                    fmt::format("signature '{}' lacks attribute '{}', which Global.{} starts as", signature.name,
                                positionAttribute, outerEnd(*read).name))
            .withNote(read->where, "its starting value is used here");
}

void chooseTargets(JoinState& state) {
    const auto& [name, attributes, wanted, where] = state.around.signature;
    const Part* domain = state.around.domain;
    Graph& graph = state.joined.graph;
    if (wanted || domain)
        graph.targets = namesOf(wanted ? *wanted : domain->targets);
    if (!domain)
        return;
    for (const Pin& target : domain->targets)
        graph.globalTypes[target.name] = target.type;
    const std::vector<std::string> offered = namesOf(domain->targets);
    for (const Pin& target : wanted.value_or(std::vector<Pin>{})) {
        if (findNamed(domain->targets, target.name))
            continue;
        const std::string near = didYouMean(target.name, offered);
        state.diagnostics
            .report(
                codes::unknownTarget, target.where,
                fmt::format("signature '{}' asks for target '{}', which {} lacks", name, target.name, domain->title()))
            .withNote(domain->where, offered.empty() ? "it has no targets" : "its targets are " + join(offered, ", "))
            .withHelp(near);
    }
}

struct GlobalUse {
    const Mapping* first = nullptr;
    Stage stage = Stage::Vertex;
    bool isRead = false;
};
/// By scope and name.
using GlobalUses = std::map<std::pair<std::size_t, std::string>, GlobalUse>;

GlobalUses surveyGlobals(const JoinState& state) {
    GlobalUses uses;
    for (const Node& node : state.nodes) {
        // A node reads before it writes, whichever block comes first.
        for (const bool isOutput : {false, true}) {
            for (const Mapping& mapping : node.mappings) {
                if (node.isJunction || mapping.isOutput != isOutput || outerEnd(mapping).space != "Global")
                    continue;
                uses.try_emplace({node.scope, outerEnd(mapping).name}, GlobalUse{&mapping, node.stage})
                    .first->second.isRead |= !isOutput;
            }
        }
    }
    return uses;
}

/// Without a domain such a Global would be an output, so its author may well expect one.
void warnOfUnusedGlobals(const JoinState& state, const Part& domain) {
    const GlobalUses uses = surveyGlobals(state);
    for (const auto& [key, use] : uses) {
        const auto& [scope, name] = key;
        const auto later = scope == 0 ? uses.find({state.domainScope(), name}) : uses.end();
        const Mapping* next = later != uses.end() ? later->second.first : nullptr;
        const bool isOutput = findNamed(domain.targets, name) || use.stage == Stage::Vertex;
        if (use.isRead || (next ? !next->isOutput : isOutput))
            continue;
        Diagnostic& fault = state.diagnostics.report(
            codes::unusedGlobal, use.first->to.where,
            next ? fmt::format("{} overwrites 'Global.{}'", domain.title(), name)
                 : fmt::format("'Global.{}' is not a target of {}, and nothing reads it", name, domain.title()));
        if (next)
            fault.withNote(next->where, "it does so here");
        fault.withHelp(scope == 0 && !domain.accepts.empty() ? "a material writes Domain.x, and this domain accepts " +
                                                                   join(namesOf(domain.accepts), ", ")
                                                             : didYouMean(name, namesOf(domain.targets)));
    }
}

/// Adds the faults of the wiring if the join has failed or there is a cycle, since nothing else will then look.
} // namespace

std::string Part::title() const {
    return fmt::format("{} '{}'", isDomain ? "domain" : "middleware", name);
}

const Part* JoinState::partOf(std::size_t scope) const {
    return scope == 0 ? nullptr : scope == domainScope() ? around.domain : around.middlewares[scope - 1];
}

std::size_t JoinState::addJunction(const std::string& space, Pin variable, Stage stage) {
    const Span where = variable.where;
    variable.isInput = variable.isOutput = true;
    const Definition& definition = joined.junctions.emplace_back(Definition{
        .name = variable.type, .path = where.file ? where.file->path() : "", .pins = {variable}, .where = where});
    nodes.push_back({.name = space, .definition = &definition, .stage = stage, .where = where, .isJunction = true});
    return nodes.size() - 1;
}

void JoinState::feed(std::size_t junction, std::size_t writer, Mapping mapping) {
    mapping.isOutput = false;
    mapping.from.node = writer;
    nodes[junction].mappings.push_back(std::move(mapping));
}

Diagnostic& JoinState::addGap(std::size_t node, const Mapping& mapping, const Code& code, std::string message) {
    Diagnostic fault{&code, code.severity, Location::of(mapping.from.where), std::move(message)};
    return joined.gaps.emplace_back(Joined::Gap{node, mapping.where, std::move(fault)}).fault;
}

std::optional<Joined> joinGraphs(Graph material, const Surroundings& surroundings, Diagnostics& diagnostics) {
    const std::size_t earlierErrors = diagnostics.errorCount();
    JoinState state{surroundings, diagnostics, {std::move(material)}};
    Graph& graph = state.joined.graph;
    gatherNodes(state);
    settlePosition(state);
    // Before any node's index is taken, as it goes in front.
    startPositionGlobal(state);
    joinAttributes(state);
    chooseTargets(state);
    if (surroundings.domain) {
        joinInterface(state);
        warnOfUnusedGlobals(state, *surroundings.domain);
        graph.keepsUnwiredEffects = true;
        graph.isForEngine = false;
    }
    std::ranges::move(state.nodes, std::back_inserter(graph.nodes));
    if (diagnostics.errorCount() == earlierErrors)
        return std::move(state.joined);
    // It will not be generated, but its other faults are wanted in this run too.
    sortNodes(graph, wire(graph, diagnostics), {}, diagnostics);
    return std::nullopt;
}

std::vector<Hazard> findLiveGaps(const Joined& joined, const Plan& plan) {
    std::vector<Hazard> hazards;
    for (const Joined::Gap& gap : joined.gaps) {
        const std::vector<Wire>& wires = plan.wiring.nodes[gap.node].inputs;
        const LiveNode& live = plan.live.nodes[gap.node];
        for (std::size_t i = 0; i < wires.size(); ++i)
            if (const Guard flows = plan.guards.both(live.runs, live.inputs[i].emitted);
                wires[i].mapping->where == gap.mapping && !flows.isNever())
                hazards.push_back({flows.expression, gap.fault});
    }
    return hazards;
}

} // namespace shaderbake::graph
