#include "base/strings.h"
#include "glsl/types.h"
#include "graph/codes.h"
#include "graph/join_steps.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {
namespace {

/// Part::provides or Part::accepts.
using Direction = std::vector<Pin> Part::*;

class InterfaceJoiner {
public:
    explicit InterfaceJoiner(JoinState& state) : state_(state), domain_(*state.around.domain) {}

    void run() {
        const std::size_t count = state_.nodes.size();
        for (const Stage stage : {Stage::Vertex, Stage::Fragment})
            for (std::size_t node = 0; node < count; ++node)
                if (state_.nodes[node].stage == stage)
                    takeWrites(node);
        for (std::size_t node = 0; node < count; ++node) {
            std::vector<Mapping> kept;
            for (Mapping& mapping : state_.nodes[node].mappings)
                if (mapping.isOutput || mapping.from.space != "Domain" || resolveRead(node, mapping))
                    kept.push_back(std::move(mapping));
            state_.nodes[node].mappings = std::move(kept);
        }
        // What nothing reads is pruned, but must have its types checked first.
        for (const Direction direction : {&Part::provides, &Part::accepts})
            for (const Pin& variable : domain_.*direction)
                if (const std::vector<Write>& writes = writes_[&variable];
                    !writes.empty() && !junctions_.contains({&variable, Stage::Fragment}))
                    junctionFor(variable, state_.nodes[writes.back().node].stage);
    }

private:
    struct Write {
        std::size_t node;
        Mapping mapping;
    };

    void takeWrites(std::size_t index) {
        Node& node = state_.nodes[index];
        if (node.name == "Domain")
            state_.diagnostics.report(codes::duplicateName, node.where,
                                      "'Domain' is a namespace, and cannot name a node");
        const auto isWrite = [](const Mapping& mapping) { return mapping.to.space == "Domain"; };
        const Direction direction = node.scope == 0 ? &Part::accepts : &Part::provides;
        for (const Mapping& mapping : node.mappings) {
            if (!isWrite(mapping))
                continue;
            if (const Pin* variable = findNamed(domain_.*direction, mapping.to.name))
                writes_[variable].push_back({index, mapping});
            else if (node.scope != 0 || !findElsewhere(direction, mapping.to.name))
                reportUnknown(node, mapping.to, direction);
        }
        std::erase_if(node.mappings, isWrite);
    }

    /// Returns whether the mapping stays.
    bool resolveRead(std::size_t index, Mapping& mapping) {
        const Node& node = state_.nodes[index];
        const std::string& name = mapping.from.name;
        const Pin* variable = node.scope == 0 ? nullptr : findNamed(domain_.accepts, name);
        variable = variable ? variable : findNamed(domain_.provides, name);
        if (variable)
            mapping.from.node = junctionFor(*variable, node, mapping.from);
        else if (const Pin* foreign = node.scope == 0 ? findElsewhere(&Part::provides, name) : nullptr)
            mapping.from.node = standIn(*foreign, index, mapping);
        else
            reportUnknown(node, mapping.from, node.scope == 0 ? &Part::provides : &Part::accepts);
        return mapping.from.node.has_value();
    }

    /// Each stage has its own, so that a default needs no varying.
    std::size_t junctionFor(const Pin& variable, Stage stage) {
        if (const auto known = junctions_.find({&variable, stage}); known != junctions_.end())
            return known->second;
        const std::size_t junction = junctions_[{&variable, stage}] = state_.addJunction("Domain", variable, stage);
        if (const Pin* provided = fallbackOf(variable))
            state_.feed(junction, junctionFor(*provided, stage),
                        {.to = {"Domain", variable.name, "", variable.where},
                         .from = {"Domain", variable.name, "", provided->where},
                         .where = variable.where});
        for (const Write& write : writes_[&variable])
            if (state_.nodes[write.node].stage <= stage)
                state_.feed(junction, write.node, write.mapping);
        return junction;
    }

    std::optional<std::size_t> junctionFor(const Pin& variable, const Node& reader, const Endpoint& use) {
        for (const Pin* source : {&variable, fallbackOf(variable)}) {
            for (const Write& write : writes_[source]) {
                const Node& writer = state_.nodes[write.node];
                if (writer.stage <= reader.stage)
                    continue;
                state_.diagnostics
                    .report(codes::badMapping, writer.scope == 0 ? write.mapping.to.where : use.where,
                            fmt::format("vertex node {} cannot read 'Domain.{}', which fragment node {} writes",
                                        reader.title(), variable.name, writer.title()))
                    .withNote(writer.scope == 0 ? use.where : write.mapping.to.where,
                              writer.scope == 0 ? "it is read here" : "it is written here");
                return std::nullopt;
            }
        }
        return junctionFor(variable, reader.stage);
    }

    /// What is accepted with no default, and also provided, starts as what is provided.
    const Pin* fallbackOf(const Pin& variable) const {
        const Pin* provided = findNamed(domain_.provides, variable.name);
        return provided != &variable && variable.defaultValue.empty() ? provided : nullptr;
    }

    /// For a variable that only another of the material's domains provides: its default there, or the input's own.
    std::optional<std::size_t> standIn(Pin variable, std::size_t index, const Mapping& mapping) {
        const Node& node = state_.nodes[index];
        if (variable.defaultValue.empty()) {
            const Pin* input = node.definition ? findNamed(node.definition->pins, mapping.to.name) : nullptr;
            if (input && !input->defaultValue.empty())
                return std::nullopt;
            variable.defaultValue.append(glsl::ValueType::parse(variable.type).value().zero(), variable.where);
            state_
                .addGap(index, mapping, codes::notProvided,
                        fmt::format("node '{}' needs 'Domain.{}', which {} does not provide", node.name, variable.name,
                                    domain_.title()))
                .withNote(state_.around.signature.where,
                          fmt::format("signature '{}' uses this domain", state_.around.signature.name))
                .withHelp(fmt::format("add '{} {}' with a default to Provides in {}", variable.type, variable.name,
                                      domain_.path));
        }
        return state_.addJunction("Domain", std::move(variable), node.stage);
    }

    const Pin* findElsewhere(Direction direction, const std::string& name) const {
        for (const Part* domain : state_.around.knownDomains)
            if (const Pin* variable = findNamed(domain->*direction, name))
                return variable;
        return nullptr;
    }

    void reportUnknown(const Node& node, const Endpoint& use, Direction direction) {
        // A material's mistake is one fault, however many domains it meets.
        const auto& known = state_.around.knownDomains;
        const Part& domain = node.scope == 0 && !known.empty() ? *known.front() : domain_;
        const bool provides = direction == &Part::provides;
        const std::vector<std::string> names = namesOf(domain.*direction);
        std::string help = didYouMean(use.name, names);
        if (findNamed(provides ? domain.accepts : domain.provides, use.name))
            help = provides ? "it is in Accepts: the material writes it, and the domain reads it"
                            : "it is in Provides: the domain writes it, and the material reads it";
        state_.diagnostics
            .report(codes::unknownName, use.where,
                    fmt::format("{} does not {} '{}'", domain.title(), provides ? "provide" : "accept", use.name))
            .withNote(domain.where, fmt::format("it {} {}", provides ? "provides" : "accepts",
                                                names.empty() ? "nothing" : join(names, ", ")))
            .withHelp(help);
    }

    JoinState& state_;
    const Part& domain_;
    /// In the order they run.
    std::map<const Pin*, std::vector<Write>> writes_;
    std::map<std::pair<const Pin*, Stage>, std::size_t> junctions_;
};

} // namespace

void joinInterface(JoinState& state) {
    InterfaceJoiner(state).run();
}

} // namespace shaderbake::graph
