#include "graph/emit_stage.h"

#include "base/strings.h"
#include "glsl/types.h"
#include "graph/emit_node.h"
#include "graph/glsl_text.h"
#include "graph/wire_types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {
namespace {

class StageEmitter {
public:
    StageEmitter(const Plan& plan, Stage stage) : plan_(plan), stage_(stage), text_(plan.guards) {}

    MappedText run() {
        for (const Library* library : plan_.live.libraries.at(stage_)) {
            NodeText parts = splitLibrary(plan_.code.of(library));
            MappedText titled;
            titled.append(fmt::format("// {}\n", printable(library->path)), library->text.origin(0, 0));
            titled.append(parts.helpers);
            parts.helpers = std::move(titled);
            parts_.emplace_back(Guard{}, std::move(parts));
        }
        for (const std::size_t node : plan_.order)
            if (plan_.graph.nodes[node].stage == stage_ && !plan_.live.nodes[node].runs.isNever())
                parts_.emplace_back(plan_.live.nodes[node].runs, emitNode(plan_, node));

        for (const auto& [guard, parts] : parts_)
            text_.add(parts.preamble, guard);
        for (const Source::Kind kind : {Source::Kind::World, Source::Kind::Material, Source::Kind::Attribute})
            declareExternals(kind);
        declareVaryings();
        declareTargets();
        addEach(&NodeText::helpers);
        writeMain();
        return text_.finish();
    }

private:
    void addEach(MappedText NodeText::*part) {
        for (const auto& [guard, parts] : parts_) {
            text_.paragraph();
            text_.add(parts.*part, guard);
        }
        text_.paragraph();
    }

    Guard sizedBy(const std::string& arraySize, const Guard& guard) const {
        return arraySize.empty() || isDigit(arraySize[0])
                   ? guard
                   : plan_.guards.both(guard, plan_.guards.of(Condition::isSet(arraySize)));
    }

    void declareExternals(Source::Kind kind) {
        if (kind != Source::Kind::Material)
            text_.paragraph();
        for (std::size_t i = 0; i < plan_.wiring.externals.size(); ++i) {
            const External& external = plan_.wiring.externals[i];
            if (external.kind == kind)
                text_.line(fmt::format("{} {} {}{};", kind == Source::Kind::Attribute ? "in" : "uniform", external.type,
                                       external.identifier(), plan_.brackets(external.arraySize)),
                           external.firstUse,
                           sizedBy(external.arraySize, plan_.guards.covering(plan_.live.externals.at(stage_)[i])));
        }
    }

    /// Both stages get the same list under the same guards.
    void declareVaryings() {
        text_.paragraph();
        for (const std::size_t node : plan_.order) {
            const LiveNode& live = plan_.live.nodes[node];
            for (std::size_t index = 0; index < live.pins.size(); ++index) {
                const Pin& pin = plan_.pin(node, index);
                const Guard guard = sizedBy(pin.arraySize, live.pins[index].varying);
                if (guard.isNever())
                    continue;
                const bool direct = isVarying(plan_, node, index);
                auto type = glsl::ValueType::parse(pin.type);
                if (!direct)
                    type->scalar = glsl::Scalar::Int;
                const std::string variable =
                    fmt::format("{} {}{};", type ? type->name() : pin.type,
                                direct ? plan_.naming.of(node).pins[index] : plan_.naming.carrier(node, index),
                                plan_.brackets(pin.arraySize));
                std::string line = fmt::format("{}{} {}", type && type->scalar != glsl::Scalar::Float ? "flat " : "",
                                               stage_ == Stage::Vertex ? "out" : "in", variable);
                if (stage_ == Stage::Vertex && direct && isUsedWithout(node, index, guard))
                    text_.line(fmt::format("#if {}\n{}\n#else\n{}\n#endif", plan_.guards.spell(guard), line, variable),
                               pin.where, sizedBy(pin.arraySize, {}));
                else
                    text_.line(line, pin.where, guard);
            }
        }
    }

    /// Whether the vertex stage may name a pin in settings where it is no varying.
    bool isUsedWithout(std::size_t node, std::size_t index, const Guard& varying) const {
        const LiveNode& live = plan_.live.nodes[node];
        Logic& logic = plan_.guards.logic();
        if (logic.implies(live.runs.formula, varying.formula))
            return false;
        const auto mentionsPin = [&](const Mention& mention) {
            return mention.kind == Mention::Kind::Pin && mention.pin == index;
        };
        const Formula read = logic.both(live.runs.formula, live.pins[index].read.formula);
        return !plan_.pin(node, index).isInput || !logic.implies(read, varying.formula) ||
               std::ranges::any_of(plan_.code.of(plan_.graph.nodes[node]), [&](const NodeCode& code) {
                   return std::ranges::any_of(code.mentions, mentionsPin);
               });
    }

    const std::vector<std::string>& targets() const {
        return plan_.graph.targets ? *plan_.graph.targets : plan_.wiring.fragmentGlobals;
    }

    void declareTargets() {
        text_.paragraph();
        if (stage_ == Stage::Fragment)
            for (const std::string& name : targets())
                text_.line(fmt::format("out {} {};", plan_.graph.typeOfGlobal(stage_, name), plan_.naming.global(name)),
                           plan_.graph.where);
    }

    /// White, or zero if it holds integers.
    std::string startOf(const std::string& global) const {
        const auto type = glsl::ValueType::parse(plan_.graph.typeOfGlobal(stage_, global)).value();
        return fmt::format("{} = {};", plan_.naming.global(global),
                           type.isInteger() ? type.zero() : type.name() + "(1.0)");
    }

    /// Whether a fragment node that is kept names it.
    bool isUsed(const std::string& global) const {
        const auto isIt = [&](const Source& source) {
            return source.kind == Source::Kind::Global && source.name == global;
        };
        return std::ranges::any_of(plan_.order, [&](std::size_t node) {
            const WiredNode& wired = plan_.wiring.nodes[node];
            return !plan_.live.nodes[node].runs.isNever() &&
                   (std::ranges::any_of(wired.inputs, isIt, &Wire::source) ||
                    std::ranges::any_of(wired.outputs, isIt, &Wire::source) ||
                    std::ranges::any_of(plan_.naming.of(node).impliedReads, isIt));
        });
    }

    void writeMain() {
        const Span where = plan_.graph.where;
        const std::string& position = plan_.naming.global(plan_.wiring.positionGlobal);
        text_.line("void main() {", where);
        if (stage_ == Stage::Vertex) {
            const std::string& type = plan_.wiring.find(Source::Kind::Attribute, positionAttribute)->type;
            text_.line(fmt::format("    vec4 {} = {};", position,
                                   !plan_.graph.hasPosition ? "vec4(0.0, 0.0, 0.0, 1.0)"
                                   : type == "vec2"         ? fmt::format("vec4({}, 0.0, 1.0)", positionAttribute)
                                                            : readAs(std::string(positionAttribute), type, "", "vec4")),
                       where);
        } else {
            for (const std::string& name : targets())
                text_.line("    " + startOf(name), where);
            for (const std::string& name : plan_.wiring.fragmentGlobals)
                if (std::ranges::count(targets(), name) == 0 && isUsed(name))
                    text_.line(fmt::format("    {} {}", plan_.graph.typeOfGlobal(stage_, name), startOf(name)), where);
        }
        for (const auto& [guard, parts] : parts_) {
            if (!parts.body.empty())
                text_.paragraph();
            text_.add(parts.body, guard);
        }
        if (stage_ == Stage::Vertex) {
            text_.paragraph();
            text_.line(fmt::format("    gl_Position = {};", position), where);
        }
        text_.line("}", where);
    }

    const Plan& plan_;
    Stage stage_;
    GlslText text_;
    /// Libraries, then nodes.
    std::vector<std::pair<Guard, NodeText>> parts_;
};

} // namespace

MappedText emitStage(const Plan& plan, Stage stage) {
    return StageEmitter(plan, stage).run();
}

} // namespace shaderbake::graph
