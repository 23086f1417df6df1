#include "graph/prune.h"

#include "base/strings.h"
#include "glsl/types.h"
#include "graph/codes.h"
#include "graph/wire_types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {
namespace {

/// Walks from the last node to the first, so that all demand for a node is known when it is reached.
class Pruner {
public:
    Pruner(const Graph& graph, const Wiring& wiring, const CodeBook& code, const Naming& naming, Guards& guards,
           Diagnostics& diagnostics)
        : graph_(graph), wiring_(wiring), code_(code), naming_(naming), guards_(guards), logic_(guards.logic()),
          diagnostics_(diagnostics), isNamed_(graph.nodes.size()) {
        live_.nodes.resize(graph.nodes.size());
        for (const Stage stage : {Stage::Vertex, Stage::Fragment}) {
            live_.externals[stage].assign(wiring.externals.size(), Formula::Never);
            live_.libraries[stage];
        }
        for (std::size_t node = 0; node < graph.nodes.size(); ++node) {
            conditions_.push_back(guards.of(graph.nodes[node].condition));
            demand_.emplace_back(graph.nodes[node].definition->pins.size());
            for (const Wire& wire : wiring.nodes[node].inputs) {
                guards.of(wire.mapping->condition);
                if (wire.source.kind == Source::Kind::Node)
                    isNamed_[wire.source.node] = true;
            }
        }
    }

    Liveness run(std::span<const std::size_t> order) {
        demandOutputs(Stage::Vertex);
        demandOutputs(Stage::Fragment);
        for (auto node = order.rbegin(); node != order.rend(); ++node)
            visit(*node);
        if (graph_.hasPosition)
            demand({Source::Kind::Attribute, std::string(positionAttribute)}, Stage::Vertex, Formula::Always);
        for (const std::size_t node : order)
            if (!live_.nodes[node].runs.isNever())
                keepLibraries(node);
        return std::move(live_);
    }

private:
    struct Demand {
        Formula sameStage = Formula::Never, nextStage = Formula::Never;
    };

    void demandOutputs(Stage stage) {
        if (stage == Stage::Vertex)
            globals_[{stage, wiring_.positionGlobal}] = Formula::Always;
        else
            for (const std::string& name : graph_.targets ? *graph_.targets : wiring_.fragmentGlobals)
                globals_[{stage, name}] = Formula::Always;
    }

    void demand(const Source& source, Stage stage, Formula when) {
        const auto widen = [&](Formula& formula) { formula = logic_.either(formula, when); };
        if (source.kind == Source::Kind::Node) {
            Demand& pin = demand_[source.node][source.pin];
            widen(graph_.nodes[source.node].stage == stage ? pin.sameStage : pin.nextStage);
        } else if (source.kind == Source::Kind::Global) {
            widen(globals_[{stage, source.name}]);
        } else if (const External* external = wiring_.find(source.kind, source.name)) {
            widen(live_.externals[stage][static_cast<std::size_t>(external - wiring_.externals.data())]);
        }
    }

    bool isKeptRegardless(std::size_t index) {
        const Node& node = graph_.nodes[index];
        const NodeNames& names = naming_.of(index);
        const bool engineKeeps = isNamed_[index] || !wiring_.nodes[index].outputs.empty();
        if (node.definition->alwaysKept || names.lends ||
            (names.hasEffect && (engineKeeps || graph_.keepsUnwiredEffects)))
            return true;
        if (names.hasEffect)
            diagnostics_
                .report(codes::droppedEffect, node.where,
                        fmt::format(
                            "node '{}' has a side effect, but nothing reads it, so it is left out, as in jMonkeyEngine",
                            node.name))
                .withHelp("to keep it, write None in the Output block of its definition");
        return false;
    }

    void visit(std::size_t index) {
        const Node& node = graph_.nodes[index];
        const WiredNode& wired = wiring_.nodes[index];
        LiveNode& live = live_.nodes[index];
        live.pins.resize(node.definition->pins.size());
        live.outputs.resize(wired.outputs.size());
        findActiveInputs(index);

        Formula wanted = isKeptRegardless(index) ? Formula::Always : Formula::Never;
        for (const Demand& pin : demand_[index])
            wanted = logic_.either(wanted, logic_.either(pin.sameStage, pin.nextStage));
        for (std::size_t i = wired.outputs.size(); i-- > 0;)
            wanted = logic_.either(wanted, visitOutput(index, wired.outputs[i], live.outputs[i]));
        live.runs = guards_.both(conditions_[index], guards_.covering(wanted, conditions_[index].formula));
        if (live.runs.isNever())
            return;

        for (std::size_t i = 0; i < wired.outputs.size(); ++i)
            demand({Source::Kind::Node, {}, index, wired.outputs[i].pin}, node.stage,
                   logic_.both(live.runs.formula, live.outputs[i].emitted.formula));
        for (std::size_t pin = 0; pin < live.pins.size(); ++pin) {
            const auto [sameStage, nextStage] = demand_[index][pin];
            const Formula taken = logic_.either(sameStage, nextStage);
            live.pins[pin].isTaken = taken != Formula::Never;
            live.pins[pin].varying = guards_.covering(nextStage);
            if (node.definition->pins[pin].isInput)
                live.pins[pin].read = guards_.covering(logic_.either(taken, readByCode(index, pin)), live.runs.formula);
        }
        visitInputs(index);
        for (const Source& source : naming_.of(index).impliedReads)
            demand(source, node.stage, live.runs.formula);
        if (std::ranges::any_of(code_.of(node), &NodeCode::returnsEarly))
            demandOutputs(node.stage);
    }

    /// Returns when the Global's new value is wanted.
    Formula visitOutput(std::size_t index, const Wire& wire, LiveWire& live) {
        Formula& global = globals_[{graph_.nodes[index].stage, wire.source.name}];
        live.active = guards_.of(wire.mapping->condition);
        const Formula happens = logic_.both(conditions_[index].formula, live.active.formula);
        const Formula wanted = logic_.both(global, happens);
        if (wanted != Formula::Never)
            live.emitted = live.active;
        if (!isPartialWrite(graph_.typeOfGlobal(graph_.nodes[index].stage, wire.source.name), wire.mapping->to.swizzle))
            global = logic_.unless(global, happens);
        return wanted;
    }

    void findActiveInputs(std::size_t index) {
        LiveNode& live = live_.nodes[index];
        for (const Wire& wire : wiring_.nodes[index].inputs) {
            Guard active = guards_.of(wire.mapping->condition);
            if (wire.source.kind == Source::Kind::Node)
                active = guards_.both(active, conditions_[wire.source.node]);
            live.pins[wire.pin].fed = guards_.either(live.pins[wire.pin].fed, active);
            live.inputs.push_back({std::move(active)});
        }
    }

    void visitInputs(std::size_t index) {
        const Node& node = graph_.nodes[index];
        const std::vector<Wire>& wires = wiring_.nodes[index].inputs;
        LiveNode& live = live_.nodes[index];
        std::vector<Formula> overwritten(live.pins.size(), Formula::Never);
        for (std::size_t i = wires.size(); i-- > 0;) {
            const Wire& wire = wires[i];
            const Pin& pin = node.definition->pins[wire.pin];
            // A sampler cannot be zero. With no mapping active it takes the first, as in the engine.
            const bool isFallback =
                glsl::isSamplerType(pin.type) && &*std::ranges::find(wires, wire.pin, &Wire::pin) == &wire;
            const Guard emitted = guards_.both(isFallback ? Guard{} : live.inputs[i].active, live.pins[wire.pin].read);
            const Formula happens = logic_.both(live.runs.formula, emitted.formula);
            if (logic_.implies(happens, overwritten[wire.pin]))
                continue;
            live.inputs[i].emitted = emitted;
            demand(wire.source, node.stage, happens);
            if (!isPartialWrite(pin.type, wire.mapping->to.swizzle))
                overwritten[wire.pin] = logic_.either(overwritten[wire.pin], happens);
        }
    }

    /// The #if tests around each read count where they are about inputs and parameters.
    Formula readByCode(std::size_t index, std::size_t pin) {
        const std::vector<Pin>& pins = graph_.nodes[index].definition->pins;
        const auto formulaOf = [&](const Condition& test) {
            bool understood = true;
            const Formula formula = test.toFormula(logic_, [&](const Condition& part) {
                if (const Pin* tested = findNamed(pins, part.name))
                    return live_.nodes[index].pins[static_cast<std::size_t>(tested - pins.data())].fed.formula;
                const std::string* parameter = guards_.parameterOf(part.name);
                understood = understood && parameter;
                return parameter ? guards_.of(Condition::isSet(*parameter)).formula : Formula::Always;
            });
            return understood ? formula : Formula::Always;
        };
        Formula read = Formula::Never;
        for (const NodeCode& code : code_.of(graph_.nodes[index])) {
            const auto reads = code.reads.find(pin);
            if (reads == code.reads.end())
                continue;
            for (const std::vector<Condition>& tests : reads->second) {
                Formula here = Formula::Always;
                for (const Condition& test : tests)
                    here = logic_.both(here, formulaOf(test));
                read = logic_.either(read, here);
            }
        }
        return read;
    }

    void keepLibraries(std::size_t index) {
        const Stage stage = graph_.nodes[index].stage;
        std::vector<const Library*>& kept = live_.libraries[stage];
        for (const Library* library : naming_.of(index).libraries) {
            if (std::ranges::count(kept, library) > 0)
                continue;
            kept.push_back(library);
            for (const Source& source : naming_.readsOf(library))
                demand(source, stage, Formula::Always);
        }
    }

    const Graph& graph_;
    const Wiring& wiring_;
    const CodeBook& code_;
    const Naming& naming_;
    Guards& guards_;
    Logic& logic_;
    Diagnostics& diagnostics_;
    Liveness live_;
    std::vector<bool> isNamed_;
    std::vector<Guard> conditions_;
    std::vector<std::vector<Demand>> demand_;
    /// When each Global's present value will be read. Never, for one that is not listed.
    std::map<std::pair<Stage, std::string>, Formula> globals_;
};

} // namespace

Liveness prune(const Graph& graph, const Wiring& wiring, const CodeBook& code, const Naming& naming,
               std::span<const std::size_t> order, Guards& guards, Diagnostics& diagnostics) {
    return Pruner(graph, wiring, code, naming, guards, diagnostics).run(order);
}

} // namespace shaderbake::graph
