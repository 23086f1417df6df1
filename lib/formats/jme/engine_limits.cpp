#include "formats/jme/engine_limits.h"

#include "base/strings.h"
#include "glsl/types.h"
#include "graph/plan.h"
#include "graph/wire_types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

using graph::Mention;
using graph::Source;

void checkWire(const graph::Plan& plan, std::size_t index, const graph::Wire& wire, const Context& context) {
    const graph::Node& node = plan.graph.nodes[index];
    const graph::Pin& pin = plan.pin(index, wire.pin);
    const graph::Mapping& mapping = *wire.mapping;
    if (wire.source.kind == Source::Kind::Attribute) {
        const auto components = graph::componentsOf(mapping.from.swizzle).value();
        if (wire.source.name == graph::positionAttribute && pin.type == "vec4" && mapping.to.swizzle.empty())
            context.engineRefuses(mapping.from.where,
                                  "declares inPosition as a vec3, so it cannot feed a vec4; use the vertex Global");
        else if (!components.empty() && std::ranges::max(components) >= components.size() &&
                 wire.source.name != graph::positionAttribute &&
                 plan.wiring.find(Source::Kind::Attribute, wire.source.name)->firstUse == mapping.from.where)
            context.engineRefuses(mapping.from.where, "takes an attribute's size from the length of its first swizzle");
    }
    if (wire.source.kind != Source::Kind::Node)
        return;
    const graph::Node& producer = plan.graph.nodes[wire.source.node];
    const auto type = glsl::ValueType::parse(plan.pin(wire.source.node, wire.source.pin).type);
    if (wire.source.node > index)
        context.engineRefuses(mapping.from.where, fmt::format("does not sort nodes: '{}' must be declared before '{}'",
                                                              producer.name, node.name));
    if (producer.stage != node.stage && type && type->scalar != glsl::Scalar::Float)
        context.engineRefuses(mapping.from.where, "cannot pass an integer or a bool to the fragment stage");
    const Formula happens = plan.guards.both(plan.guards.of(node.condition), plan.guards.of(mapping.condition)).formula;
    if (producer.stage == node.stage &&
        !plan.guards.logic().implies(happens, plan.guards.of(producer.condition).formula))
        context.engineRefuses(mapping.where,
                              fmt::format("fails to compile this mapping when '{}' is off; give it the condition {}",
                                          producer.name, producer.condition.spell()));
}

void checkMain(const graph::NodeCode& code, const graph::Node& node, const Context& context) {
    const glsl::Tokens tokens = code.script.tokens();
    const auto refuse = [&](std::size_t token, const std::string& what) {
        context.engineRefuses(code.script.origin(tokens[token]), what);
    };
    const auto main = std::ranges::find(code.names.functions, "main", &glsl::Function::name);
    if (main == code.names.functions.end())
        return;
    const std::string_view body(tokens[main->open].text.end(), tokens[main->close].text.begin());
    if (!code.inlineMain || &*main != &code.names.functions.back() || main->open != main->nameToken + 3 || body.empty())
        refuse(main->nameToken, "needs one 'void main() { }', last in the file, with no 'void' in its parentheses and "
                                "something between its braces");
    if (body.find('\n') == std::string_view::npos && !node.condition.isAlways() &&
        std::ranges::none_of(node.mappings, &graph::Mapping::isOutput))
        refuse(main->nameToken, "loses the #endif of a conditional node whose main is on one line");
    for (std::size_t i = main->open + 1; i < main->close; ++i) {
        if (!findNamed(node.definition->pins, tokens[i].text))
            continue;
        if (tokens[i - 1].is('.'))
            refuse(i, fmt::format("renames '.{}' along with the pin of that name", tokens[i].text));
        else if (i == main->open + 1 && !tokens[i].spaceBefore)
            refuse(i, "misses a pin's name directly after main's brace");
    }
}

void checkCode(const graph::Plan& plan, const graph::NodeCode& code, const graph::Node& node, const Context& context) {
    const glsl::Tokens tokens = code.script.tokens();
    const auto refuse = [&](std::size_t token, const std::string& what) {
        context.engineRefuses(code.script.origin(tokens[token]), what);
    };
    checkMain(code, node, context);
    for (const glsl::Section& section : code.script.sections())
        if (section.keyword() == "extension" && code.version->when.empty() && plan.code.of(node).size() == 1)
            context.engineRefuses(code.script.origin(section), "3.9 drops #extension lines from node code");
    for (const Mention& mention : code.mentions) {
        const std::string_view name = code.text(mention);
        const bool inHelper = code.inlineMain && !code.isInMain(mention.token);
        const auto declares = [&](const graph::Library* library) {
            return plan.code.of(library).declared.contains(name);
        };
        if (mention.kind == Mention::Kind::Pin && inHelper)
            refuse(mention.token, fmt::format("does not let code outside main see '{}'", name));
        else if (mention.kind == Mention::Kind::PinTest && isOneOf(tokens[mention.token - 1].text, "ifndef"))
            refuse(mention.token, "garbles #ifndef of an input; write #if !defined(...)");
        else if (mention.kind == Mention::Kind::Foreign && inHelper &&
                 std::ranges::any_of(code.version->libraries, declares))
            refuse(mention.token, fmt::format("puts imports after a node's helpers, so only main can use '{}'", name));
    }
}

/// The engine gives all nodes of a stage one scope.
void checkCollisions(const graph::Plan& plan, const Context& context) {
    std::map<std::pair<Stage, std::string>, std::vector<std::size_t>> declarers;
    for (const std::size_t index : plan.order) {
        const graph::Node& node = plan.graph.nodes[index];
        if (plan.live.nodes[index].runs.isNever())
            continue;
        const graph::NodeCode& code = plan.code.of(node).front();
        for (const Mention& mention : code.mentions) {
            const glsl::Symbol* symbol = code.names.symbolAt(mention.token);
            if (!symbol || symbol->token != mention.token || symbol->kind == glsl::Symbol::Kind::Macro ||
                mention.kind == Mention::Kind::Pin)
                continue;
            const std::string key = symbol->kind == glsl::Symbol::Kind::Function
                                        ? glsl::parameterTypes(code.script.tokens(), symbol->token)
                                        : "";
            std::vector<std::size_t>& others =
                declarers[{node.stage, fmt::format("{} {}({})", symbol->depth, symbol->name, key)}];
            const auto clash = std::ranges::find_if(others, [&](std::size_t other) {
                return other != index &&
                       !plan.guards
                            .both(plan.guards.of(node.condition), plan.guards.of(plan.graph.nodes[other].condition))
                            .isNever();
            });
            if (clash != others.end())
                context.engineRefuses(node.where,
                                      fmt::format("gives nodes no scope of their own: '{}' and '{}' both declare '{}'",
                                                  plan.graph.nodes[*clash].name, node.name, symbol->name));
            others.push_back(index);
        }
    }
}

} // namespace

void reportGeneratorLimits(const graph::Plan& plan, const Context& context) {
    for (const std::size_t index : plan.order) {
        const graph::Node& node = plan.graph.nodes[index];
        for (const graph::Wire& wire : plan.wiring.nodes[index].inputs)
            checkWire(plan, index, wire, context);
        if (plan.live.nodes[index].runs.isNever())
            continue;
        for (const graph::NodeCode& code : plan.code.of(node))
            checkCode(plan, code, node, context);
        const bool isStock = node.definition->path.starts_with("Common/MatDefs/ShaderNodes/");
        if (isStock && isOneOf(node.definition->name, "FullGPUSkinning MultVec3"))
            context.engineRefuses(node.where,
                                  fmt::format("3.9 ships a {} that does not compile", node.definition->name));
    }
    checkCollisions(plan, context);
}

std::vector<Hazard> findArrayMappings(const graph::Plan& plan, Assets& assets) {
    std::vector<Hazard> hazards;
    for (const std::size_t index : plan.order) {
        for (const graph::Wire& wire : plan.wiring.nodes[index].inputs) {
            if (plan.pin(index, wire.pin).arraySize.empty())
                continue;
            Diagnostics refusal;
            Context{assets, refusal, true}.engineRefuses(wire.mapping->where,
                                                         "3.9 writes invalid GLSL for every array mapping");
            hazards.push_back(
                {Condition::all({plan.graph.nodes[index].condition, wire.mapping->condition}), refusal.all().front()});
        }
    }
    return hazards;
}

} // namespace shaderbake::jme
