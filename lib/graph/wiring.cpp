#include "graph/wiring.h"

#include "base/strings.h"
#include "glsl/types.h"
#include "graph/codes.h"
#include "graph/parameter_macros.h"
#include "graph/wire_types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {
namespace {

using glsl::ValueType;

/// A source with its type before any swizzle.
struct TypedSource {
    Source source;
    std::string type;
    std::string arraySize{};
};

class Wirer {
public:
    Wirer(const Graph& graph, Diagnostics& diagnostics) : graph_(graph), diagnostics_(diagnostics) {}

    Wiring run() {
        indexNodes();
        bindMacros(graph_, wiring_, diagnostics_);
        const auto position = graph_.attributeTypes.find(std::string(positionAttribute));
        wiring_.externals.push_back({Source::Kind::Attribute,
                                     std::string(positionAttribute),
                                     position != graph_.attributeTypes.end() ? position->second : "vec3",
                                     {},
                                     graph_.where});
        bool vertexStageIsWhole = true;
        for (const Node& node : graph_.nodes) {
            WiredNode& wired = wiring_.nodes.emplace_back();
            const std::size_t errors = diagnostics_.errorCount();
            for (const Mapping& mapping : node.mappings)
                if (auto wire = !node.definition   ? std::nullopt
                                : mapping.isOutput ? wireOutput(node, mapping)
                                                   : wireInput(node, mapping))
                    (mapping.isOutput ? wired.outputs : wired.inputs).push_back(std::move(*wire));
            if (node.stage == Stage::Vertex && (!node.definition || diagnostics_.errorCount() > errors))
                vertexStageIsWhole = false;
            if (graph_.isForEngine && node.scope == 0 && !node.isJunction)
                warnOfDifferences(node, wired);
        }
        if (wiring_.positionGlobal.empty() && vertexStageIsWhole)
            diagnostics_.report(codes::noPosition, graph_.where, "no vertex node gives a position")
                .withHelp("map an output of a vertex node to a Global, as in 'Global.position = projPosition'");
        return std::move(wiring_);
    }

private:
    void indexNodes() {
        for (std::size_t i = 0; i < graph_.nodes.size(); ++i) {
            const Node& node = graph_.nodes[i];
            if (node.isJunction)
                continue;
            if (const auto [first, isNew] = nodeIndex_.try_emplace({node.scope, node.name}, i); !isNew)
                diagnostics_
                    .report(codes::duplicateName, node.where, fmt::format("there are two nodes named '{}'", node.name))
                    .withNote(graph_.nodes[first->second].where, "the first is here");
        }
    }

    std::optional<std::size_t> findPin(const Node& node, const Endpoint& endpoint, bool wantsOutput) {
        const std::vector<Pin>& pins = node.definition->pins;
        std::vector<std::string> candidates;
        for (std::size_t i = 0; i < pins.size(); ++i) {
            if (!(wantsOutput ? pins[i].isOutput : pins[i].isInput))
                continue;
            if (pins[i].name == endpoint.name)
                return i;
            candidates.push_back(pins[i].name);
        }
        const std::string_view kind = wantsOutput ? "output" : "input";
        std::string help = didYouMean(endpoint.name, candidates);
        if (help.empty() && !candidates.empty())
            help = fmt::format("its {}s are {}", kind, join(candidates, ", "));
        fail(codes::unknownName, endpoint,
             fmt::format("node '{}' ({}) has no {} '{}'", node.name, node.definition->name, kind, endpoint.name))
            .withHelp(help);
        return std::nullopt;
    }

    std::optional<Wire> wireOutput(const Node& node, const Mapping& mapping) {
        const auto pin = findPin(node, mapping.from, true);
        if (mapping.to.space != "Global") {
            fail(codes::badMapping, mapping.to,
                 fmt::format("an output can be mapped only to a Global, not to '{}'", mapping.to.spell()))
                .withHelp("to feed another node, map its input instead");
            return std::nullopt;
        }
        const auto global = resolveGlobal(node, mapping.to);
        if (!pin || !global)
            return std::nullopt;
        const Pin& output = node.definition->pins[*pin];
        if (!checkTypes({{}, output.type, output.arraySize}, {.type = global->type}, mapping))
            return std::nullopt;
        return Wire{&mapping, *pin, global->source};
    }

    std::optional<Wire> wireInput(const Node& node, const Mapping& mapping) {
        const auto pin = findPin(node, mapping.to, false);
        const Pin* input = pin ? &node.definition->pins[*pin] : nullptr;
        if (input && glsl::isSamplerType(input->type) && mapping.from.space != "MatParam") {
            diagnostics_.report(codes::badMapping, mapping.where,
                                fmt::format("'{}' is a sampler, which only a MatParam can feed", input->name));
            return std::nullopt;
        }
        if (mapping.literal)
            return input && swizzledType(input->type, mapping.to, true, diagnostics_)
                       ? std::optional(Wire{&mapping, *pin, {}})
                       : std::nullopt;
        const auto from = resolve(node, mapping, input ? *input : Pin{});
        if (!from || !input || !checkTypes(*from, *input, mapping, junctionAt(node, mapping)) ||
            !declare(*from, mapping.from))
            return std::nullopt;
        return Wire{&mapping, *pin, from->source};
    }

    /// The junction at either end of an input mapping, if there is one.
    const Node* junctionAt(const Node& node, const Mapping& mapping) const {
        return node.isJunction ? &node : mapping.from.node ? &graph_.nodes[*mapping.from.node] : nullptr;
    }

    bool checkTypes(const TypedSource& from, const Pin& to, const Mapping& mapping, const Node* junction = nullptr) {
        const auto withSize = [](const std::string& type, const std::string& size) {
            return size.empty() ? type : type + "[" + size + "]";
        };
        const std::string& fromSize = toLower(from.arraySize) == toLower(to.arraySize) ? to.arraySize : from.arraySize;
        const auto given = swizzledType(withSize(from.type, fromSize), mapping.from, false, diagnostics_);
        const auto wanted = swizzledType(withSize(to.type, to.arraySize), mapping.to, true, diagnostics_);
        Diagnostics mismatch;
        const bool fits = given && wanted && checkAssignable(*given, *wanted, mapping, mismatch);
        for (const Diagnostic& found : mismatch.all())
            if (Diagnostic& fault = diagnostics_.add(found); junction)
                fault.withNote(junction->where, fmt::format("'{}' is declared here", junction->title()));
        return fits;
    }

    std::optional<TypedSource> resolve(const Node& node, const Mapping& mapping, const Pin& input) {
        const Endpoint& from = mapping.from;
        if (from.space == "MatParam")
            return resolveParameter(Source::Kind::Material, from, input);
        if (from.space == "WorldParam")
            return resolveParameter(Source::Kind::World, from, input);
        if (from.space == "Attr")
            return resolveAttribute(node, mapping, input);
        return from.space == "Global" ? resolveGlobal(node, from) : resolveOutput(node, from);
    }

    std::optional<TypedSource> resolveParameter(Source::Kind kind, const Endpoint& from, const Pin& input) {
        const bool isWorld = kind == Source::Kind::World;
        const auto& known = isWorld ? graph_.worldParameters : graph_.materialParameters;
        const GraphParameter* parameter = findNamed(known, from.name);
        if (!parameter) {
            fail(codes::unknownName, from,
                 fmt::format("there is no {} parameter '{}'", isWorld ? "world" : "material", from.name))
                .withHelp(didYouMean(from.name, namesOf(known)));
            return std::nullopt;
        }
        if (isWorld && std::ranges::count(graph_.listedWorldParameters, from.name) == 0) {
            fail(codes::unknownName, from,
                 fmt::format("world parameter '{}' is not listed in this technique", from.name))
                .withHelp("add it to the WorldParameters block");
            return std::nullopt;
        }
        const bool offersType = std::ranges::count(parameter->types, input.type) > 0;
        return TypedSource{{kind, from.name},
                           offersType ? input.type : parameter->types.front(),
                           parameter->isArray ? input.arraySize : ""};
    }

    std::optional<TypedSource> resolveAttribute(const Node& node, const Mapping& mapping, const Pin& input) {
        const Endpoint& from = mapping.from;
        if (node.stage != Stage::Vertex) {
            fail(codes::badMapping, from,
                 fmt::format("'{}' is a fragment node, and cannot read an attribute", node.name))
                .withHelp("pass it through a vertex node such as CommonVert or AttributeToVarying");
            return std::nullopt;
        }
        TypedSource typed{{Source::Kind::Attribute, from.name}, input.type};
        auto type = ValueType::parse(input.type);
        if (const auto components = componentsOf(from.swizzle);
            type && !type->isMatrix() && components && !components->empty())
            typed.type = type->withRows(std::ranges::max(*components) + 1).name();
        else if (type && !type->isMatrix() && componentsOf(mapping.to.swizzle))
            typed.type = writtenType(input.type, mapping.to.swizzle);
        else if (!from.swizzle.empty())
            typed.type = "vec4";

        // A declared type holds, but a vec3 position may be read as a vec4.
        const bool isPosition = from.name == positionAttribute;
        const auto declared = graph_.attributeTypes.find(from.name);
        const std::string fixed = declared != graph_.attributeTypes.end() ? declared->second : isPosition ? "vec3" : "";
        if (!fixed.empty() && !(isPosition && fixed == "vec3" && typed.type == "vec4"))
            typed.type = fixed;
        type = ValueType::parse(typed.type);
        if (!input.name.empty() && (!type || type->scalar == glsl::Scalar::Bool)) {
            fail(codes::badMapping, from, fmt::format("an attribute cannot be a {}", typed.type));
            return std::nullopt;
        }
        if (from.node)
            typed.source = {Source::Kind::Node, {}, *from.node, 0};
        return typed;
    }

    std::optional<TypedSource> resolveGlobal(const Node& node, const Endpoint& global) {
        if (node.stage == Stage::Fragment) {
            if (std::ranges::count(wiring_.fragmentGlobals, global.name) == 0)
                wiring_.fragmentGlobals.push_back(global.name);
        } else if (wiring_.positionGlobal.empty()) {
            wiring_.positionGlobal = global.name;
        } else if (wiring_.positionGlobal != global.name) {
            fail(codes::badMapping, global,
                 fmt::format("the vertex stage has one Global, '{}', so there can be no '{}'", wiring_.positionGlobal,
                             global.name))
                .withHelp(didYouMean(global.name, std::span(&wiring_.positionGlobal, 1)));
            return std::nullopt;
        }
        return TypedSource{{Source::Kind::Global, global.name}, graph_.typeOfGlobal(node.stage, global.name)};
    }

    std::optional<std::size_t> findNode(std::size_t scope, const Endpoint& from) {
        if (const auto index = nodeIndex_.find({scope, from.space}); index != nodeIndex_.end())
            return index->second;
        constexpr std::size_t mostCompared = 1000;
        std::vector<std::string> spaces;
        for (const Node& other : std::span(graph_.nodes).first(std::min(graph_.nodes.size(), mostCompared)))
            if (other.scope == scope)
                spaces.push_back(other.name);
        spaces.insert(spaces.end(), {"MatParam", "WorldParam", "Attr", "Global"});
        fail(codes::unknownName, from, fmt::format("there is no node '{}'", from.space))
            .withHelp(didYouMean(from.space, spaces));
        return std::nullopt;
    }

    std::optional<TypedSource> resolveOutput(const Node& node, const Endpoint& from) {
        const auto index = from.node ? from.node : findNode(node.scope, from);
        if (!index)
            return std::nullopt;
        const Node& producer = graph_.nodes[*index];
        const auto pin = producer.definition ? findPin(producer, from, true) : std::nullopt;
        if (pin && producer.stage > node.stage) {
            fail(codes::badMapping, from,
                 fmt::format("vertex node '{}' cannot read fragment node '{}'", node.name, producer.name));
            return std::nullopt;
        }
        if (!pin)
            return std::nullopt;
        const Pin& output = producer.definition->pins[*pin];
        return TypedSource{{Source::Kind::Node, {}, *index, *pin}, output.type, output.arraySize};
    }

    /// Each uniform and attribute has one type, which all its mappings must allow.
    bool declare(const TypedSource& typed, const Endpoint& use) {
        const Source& source = typed.source;
        if (source.kind == Source::Kind::Node || source.kind == Source::Kind::Global ||
            source.name == positionAttribute)
            return true;
        const auto known = std::ranges::find_if(
            wiring_.externals, [&](const External& e) { return e.kind == source.kind && e.name == source.name; });
        if (known == wiring_.externals.end()) {
            wiring_.externals.push_back({source.kind, source.name, typed.type, typed.arraySize, use.where});
            return true;
        }
        const auto first = ValueType::parse(known->type), second = ValueType::parse(typed.type);
        if (source.kind == Source::Kind::Attribute && first->scalar == second->scalar && !first->isMatrix() &&
            !second->isMatrix()) {
            known->type = first->withRows(std::max(first->rows, second->rows)).name();
            return true;
        }
        if (known->type == typed.type && toLower(known->arraySize) == toLower(typed.arraySize))
            return true;
        fail(codes::typeMismatch, use, fmt::format("'{}' is read as two different types", use.name))
            .withNote(known->firstUse, fmt::format("here it is a {}{}", known->type,
                                                   known->arraySize.empty() ? "" : "[" + known->arraySize + "]"));
        return false;
    }

    void warnOfDifferences(const Node& node, const WiredNode& wired) {
        const auto warnOfSwizzle = [&](const Mapping& mapping) {
            diagnostics_.report(
                codes::leftSwizzle, mapping.to.where,
                fmt::format("the swizzle in '{}' keeps the other components; jMonkeyEngine sets them to zero",
                            mapping.to.spell()));
        };
        std::vector<bool> isFed(node.definition ? node.definition->pins.size() : 0);
        for (const Wire& wire : wired.inputs) {
            const Pin& pin = node.definition->pins[wire.pin];
            if (isPartialWrite(pin.type, wire.mapping->to.swizzle) && (isFed[wire.pin] || !pin.defaultValue.empty()))
                warnOfSwizzle(*wire.mapping);
            if (isFed[wire.pin] && glsl::isSamplerType(pin.type))
                diagnostics_.report(
                    codes::samplerCondition, wire.mapping->where,
                    fmt::format(
                        "sampler '{}' follows its mappings' conditions; jMonkeyEngine always takes the first mapping",
                        pin.name));
            isFed[wire.pin] = true;
        }
        for (const Wire& wire : wired.outputs)
            if (isPartialWrite(graph_.typeOfGlobal(node.stage, wire.source.name), wire.mapping->to.swizzle))
                warnOfSwizzle(*wire.mapping);
    }

    Diagnostic& fail(const Code& code, const Endpoint& endpoint, std::string message) {
        return diagnostics_.report(code, endpoint.where, std::move(message));
    }

    const Graph& graph_;
    Diagnostics& diagnostics_;
    Wiring wiring_;
    /// By scope and name.
    std::map<std::pair<std::size_t, std::string>, std::size_t> nodeIndex_;
};

} // namespace

std::string Endpoint::spell() const {
    return (space.empty() ? "" : space + ".") + name + (swizzle.empty() ? "" : "." + swizzle);
}

std::string Node::title() const {
    return isJunction ? name + "." + definition->pins[0].name : owner.empty() ? name : name + " (of " + owner + ")";
}

std::string Graph::typeOfGlobal(Stage stage, const std::string& name) const {
    const auto type = globalTypes.find(name);
    return stage == Stage::Fragment && type != globalTypes.end() ? type->second : "vec4";
}

std::string External::identifier() const {
    return (kind == Source::Kind::Material ? "m_" : kind == Source::Kind::World ? "g_" : "") + name;
}

const External* Wiring::find(Source::Kind kind, std::string_view name) const {
    const auto found =
        std::ranges::find_if(externals, [&](const External& e) { return e.kind == kind && e.name == name; });
    return found == externals.end() ? nullptr : &*found;
}

Wiring wire(const Graph& graph, Diagnostics& diagnostics) {
    return Wirer(graph, diagnostics).run();
}

} // namespace shaderbake::graph
