#include "graph/emit_node.h"

#include "base/strings.h"
#include "glsl/types.h"
#include "graph/glsl_text.h"
#include "graph/wire_types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {
namespace {

using glsl::ValueType;

bool isBoolean(const Pin& pin) {
    return ValueType::parse(pin.type).value_or(ValueType{}).scalar == glsl::Scalar::Bool;
}

std::string asIntegers(const Pin& pin) {
    return ValueType{glsl::Scalar::Int, ValueType::parse(pin.type).value().rows}.name();
}

MappedText generated(std::string_view text, Span blame) {
    MappedText mapped;
    mapped.append(text, blame);
    return mapped;
}

class NodeEmitter {
public:
    NodeEmitter(const Plan& plan, std::size_t index)
        : plan_(plan), index_(index), node_(plan.graph.nodes[index]), wired_(plan.wiring.nodes[index]),
          live_(plan.live.nodes[index]), names_(plan.naming.of(index)), spellings_(names_.pins),
          top_(plan.guards, live_.runs.formula), main_(plan.guards, live_.runs.formula) {}

    NodeText run() {
        const std::string heading = fmt::format("// {} ({}){}{}", node_.name, node_.definition->name,
                                                node_.owner.empty() ? "" : ", of ", node_.owner);
        if (!node_.isJunction)
            main_.line("    " + heading, node_.where);
        for (const auto& [name, borrowing] : names_.borrowed)
            aliasBorrowed(borrowing);
        for (std::size_t pin = 0; pin < live_.pins.size(); ++pin)
            if (!standsForUniform(pin))
                declareAndFeed(pin);
        NodeText code = rewriteCode(plan_, index_, spellings_);
        top_.add(code.helpers);
        main_.add(code.body);
        passOn();

        MappedText helpers = top_.finish();
        if (!helpers.empty()) {
            code.helpers = generated(heading + "\n", node_.where);
            code.helpers.append(helpers);
        }
        return {std::move(code.preamble), std::move(code.helpers), main_.finish()};
    }

private:
    using Choices = std::vector<std::pair<Guard, std::string>>;

    std::vector<std::size_t> emittedWires(std::size_t pin) const {
        std::vector<std::size_t> found;
        for (std::size_t i = 0; i < wired_.inputs.size(); ++i)
            if (wired_.inputs[i].pin == pin && !live_.inputs[i].emitted.isNever())
                found.push_back(i);
        return found;
    }

    template <typename Test>
    bool anyCode(Test test) const {
        return std::ranges::any_of(plan_.code.of(node_), test);
    }

    /// Defines `macro` as the first choice whose guard holds, or else the last.
    void defineAlias(const std::string& macro, const Choices& choices) {
        std::string text;
        for (std::size_t i = 0; i < choices.size(); ++i)
            text += fmt::format("{}\n#define {} {}\n",
                                i + 1 == choices.size() ? "#else"
                                                        : fmt::format("#{} {}", i == 0 ? "if" : "elif",
                                                                      plan_.guards.spell(choices[i].first)),
                                macro, choices[i].second);
        top_.line(text + "#endif", node_.where);
    }

    void aliasBorrowed(const Borrowing& borrowing) {
        Choices choices;
        for (const auto& [lender, identifier] : borrowing.lenders)
            choices.emplace_back(plan_.live.nodes[lender].runs, identifier);
        if (choices.size() > 1)
            defineAlias(borrowing.identifier, choices);
    }

    /// A sampler cannot be copied, and an array should not be: the code names the uniform itself.
    bool standsForUniform(std::size_t index) {
        const Pin& pin = plan_.pin(index_, index);
        const std::vector<std::size_t> wires = emittedWires(index);
        if (!glsl::isSamplerType(pin.type)) {
            const Formula read = plan_.guards.logic().both(live_.runs.formula, live_.pins[index].read.formula);
            if (pin.arraySize.empty() || pin.isOutput || wires.size() != 1 ||
                wired_.inputs[wires[0]].source.kind != Source::Kind::Material ||
                !plan_.guards.logic().implies(read, live_.inputs[wires[0]].emitted.formula) ||
                anyCode([&](const NodeCode& code) { return code.pinsAssigned.contains(index); }))
                return false;
        }
        Choices choices;
        for (auto wire = wires.rbegin(); wire != wires.rend(); ++wire)
            choices.emplace_back(live_.inputs[*wire].active, variableOf(wired_.inputs[*wire].source).first);
        if (choices.size() == 1)
            spellings_[index] = choices[0].second;
        else if (!choices.empty())
            defineAlias(spellings_[index], choices);
        else // That nothing feeds it is reported elsewhere; declaring it spares the author a second message.
            top_.line(fmt::format("uniform {} {};", pin.type, spellings_[index]), pin.where, live_.pins[index].read);
        return true;
    }

    void declareAndFeed(std::size_t index) {
        const Pin& pin = plan_.pin(index_, index);
        const LivePin& live = live_.pins[index];
        const auto mentionsPin = [&](const Mention& mention) {
            return mention.kind == Mention::Kind::Pin && mention.pin == index;
        };
        if (!live.isTaken &&
            !anyCode([&](const NodeCode& code) { return std::ranges::any_of(code.mentions, mentionsPin); }))
            return;

        const Guard exists = pin.arraySize.empty() || isDigit(pin.arraySize[0])
                                 ? Guard{}
                                 : plan_.guards.of(Condition::isSet(pin.arraySize));
        std::string declaration = rewriteType(plan_, index_, pin.type) + " ";
        if (isVarying(plan_, index_, index)) {
            declaration.clear();
        } else if (!pin.arraySize.empty() ||
                   anyCode([&](const NodeCode& code) { return code.pinsInHelpers.contains(index); })) {
            const bool inHelpers = anyCode([&](const NodeCode& code) { return code.pinsInHelpers.contains(index); });
            (inHelpers ? top_ : main_)
                .line(fmt::format("{}{}{}{};", inHelpers ? "" : "    ", declaration, spellings_[index],
                                  plan_.brackets(pin.arraySize)),
                      pin.where, exists);
            declaration.clear();
        }

        const std::vector<std::size_t> wires = emittedWires(index);
        const bool isFedWhenRead = plan_.guards.logic().implies(
            plan_.guards.logic().both(live_.runs.formula, live.read.formula), wholeFeed(wires));
        const bool startsFed = !wires.empty() && wired_.inputs[wires[0]].mapping->to.swizzle.empty() &&
                               plan_.guards.within(live_.inputs[wires[0]].emitted, live_.runs.formula).isAlways();
        const auto zero = ValueType::parse(pin.type);
        // A varying may not be declared at all in the settings where nothing reads it.
        const Guard starts = isVarying(plan_, index_, index) ? plan_.guards.both(exists, live.read) : exists;
        if (!isFedWhenRead && !pin.defaultValue.empty())
            assign(std::exchange(declaration, {}), index, "", rewriteExpression(plan_, index_, pin.defaultValue), false,
                   pin.where, starts);
        else if (!isFedWhenRead && zero)
            assign(std::exchange(declaration, {}), index, "", generated(zero->zero(), pin.where), true, pin.where,
                   starts);
        else if (!startsFed && !declaration.empty())
            main_.line(fmt::format("    {}{};", std::exchange(declaration, {}), spellings_[index]), pin.where);

        for (const std::size_t i : wires) {
            const Wire& wire = wired_.inputs[i];
            assign(std::exchange(declaration, {}), index, wire.mapping->to.swizzle, valueOf(wire),
                   !wire.mapping->literal, wire.mapping->where, live_.inputs[i].emitted);
        }
    }

    /// When one of these wires gives every component.
    Formula wholeFeed(const std::vector<std::size_t>& wires) const {
        Formula fed = Formula::Never;
        for (const std::size_t i : wires)
            if (!isPartialWrite(plan_.pin(index_, wired_.inputs[i].pin).type, wired_.inputs[i].mapping->to.swizzle))
                fed = plan_.guards.logic().either(fed, live_.inputs[i].emitted.formula);
        return fed;
    }

    /// Arrays go element by element where they can, because GLSL 1.10 and ES 100 cannot assign one.
    void assign(const std::string& declaration, std::size_t index, const std::string& swizzle, const MappedText& value,
                bool byElement, Span blame, const Guard& guard) {
        const Pin& pin = plan_.pin(index_, index);
        std::string target = declaration + spellings_[index];
        if (!pin.arraySize.empty() && byElement)
            target = fmt::format("for (int element = 0; element < {}; ++element) {}[element]",
                                 plan_.sizeOf(pin.arraySize), target);
        else if (!swizzle.empty() && ValueType::parse(pin.type).value().rows > 1)
            target += "." + swizzle;
        MappedText statement = generated(fmt::format("    {} = ", target), blame);
        statement.append(value);
        statement.append(";", blame);
        main_.add(statement, guard);
    }

    /// Its identifier and type.
    std::pair<std::string, std::string> variableOf(const Source& source) const {
        if (source.kind == Source::Kind::Global)
            return {plan_.naming.global(source.name), plan_.graph.typeOfGlobal(node_.stage, source.name)};
        if (source.kind != Source::Kind::Node) {
            const External& external = *plan_.wiring.find(source.kind, source.name);
            return {external.identifier(), external.type};
        }
        const Pin& pin = plan_.pin(source.node, source.pin);
        if (isBoolean(pin) && plan_.graph.nodes[source.node].stage != node_.stage)
            return {plan_.naming.carrier(source.node, source.pin), asIntegers(pin)};
        return {plan_.naming.of(source.node).pins[source.pin], pin.type};
    }

    MappedText valueOf(const Wire& wire) const {
        const Mapping& mapping = *wire.mapping;
        if (mapping.literal)
            return rewriteExpression(plan_, index_, *mapping.literal);
        const Pin& pin = plan_.pin(index_, wire.pin);
        const auto [variable, type] = variableOf(wire.source);
        return generated(readAs(variable + (pin.arraySize.empty() ? "" : "[element]"), type, mapping.from.swizzle,
                                writtenType(pin.type, mapping.to.swizzle)),
                         mapping.from.where);
    }

    void passOn() {
        for (std::size_t i = 0; i < wired_.outputs.size(); ++i) {
            const Wire& wire = wired_.outputs[i];
            const std::string type = plan_.graph.typeOfGlobal(node_.stage, wire.source.name);
            const std::string swizzle = ValueType::parse(type).value().rows > 1 ? wire.mapping->to.swizzle : "";
            main_.line(fmt::format("    {}{}{} = {};", plan_.naming.global(wire.source.name),
                                   swizzle.empty() ? "" : ".", swizzle,
                                   readAs(spellings_[wire.pin], plan_.pin(index_, wire.pin).type,
                                          wire.mapping->from.swizzle, writtenType(type, swizzle))),
                       wire.mapping->where, live_.outputs[i].emitted);
        }
        for (std::size_t index = 0; index < live_.pins.size(); ++index)
            if (const Pin& pin = plan_.pin(index_, index); isBoolean(pin) && !live_.pins[index].varying.isNever())
                main_.line(fmt::format("    {} = {}({});", plan_.naming.carrier(index_, index), asIntegers(pin),
                                       spellings_[index]),
                           pin.where, live_.pins[index].varying);
    }

    const Plan& plan_;
    std::size_t index_;
    const Node& node_;
    const WiredNode& wired_;
    const LiveNode& live_;
    const NodeNames& names_;
    /// What the code says for each pin.
    std::vector<std::string> spellings_;
    GlslText top_, main_;
};

} // namespace

NodeText emitNode(const Plan& plan, std::size_t node) {
    return NodeEmitter(plan, node).run();
}

bool isVarying(const Plan& plan, std::size_t node, std::size_t pin) {
    return !plan.live.nodes[node].pins[pin].varying.isNever() && !isBoolean(plan.pin(node, pin));
}

} // namespace shaderbake::graph
