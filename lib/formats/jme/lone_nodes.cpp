#include "formats/jme/lone_nodes.h"

#include "base/strings.h"
#include "formats/jme/axes.h"
#include "formats/jme/technique_program.h"
#include "glsl/types.h"
#include "graph/generate.h"
#include "graph/node_code.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

using Names = std::set<std::string>;

/// What a definition's code and imports have to do with the code around them.
struct Surface {
    /// Declared, where a later node can see them.
    Names offered;
    /// Used, but declared neither in it nor, in every setting, in its imports.
    Names wanted;
    /// Inputs that an #if tests.
    std::set<std::size_t> testedPins;
};

/// Those that are declared outside every #if.
Names certainNames(const graph::LibraryCode& library) {
    const glsl::Tokens tokens = library.script.tokens();
    std::vector<bool> isGuarded(tokens.size());
    int depth = 0;
    for (const glsl::Section& section : library.script.sections()) {
        depth += section.opensConditional() ? 1 : section.kind == glsl::Section::Kind::Endif ? -1 : 0;
        std::fill_n(isGuarded.begin() + (section.tokens.data() - tokens.data()), section.tokens.size(), depth > 0);
    }
    Names names;
    for (const glsl::Symbol& symbol : glsl::resolveNames(tokens).symbols)
        if (symbol.depth == 0 && !isGuarded[symbol.token])
            names.emplace(symbol.name);
    return names;
}

Surface surfaceOf(const graph::Definition& definition) {
    Surface surface;
    Names imported;
    Diagnostics reportedLater;
    for (const graph::CodeVersion& version : definition.code) {
        const graph::NodeCode code(definition, version, reportedLater);
        for (const graph::Mention& mention : code.mentions) {
            if (mention.kind == graph::Mention::Kind::PinTest)
                surface.testedPins.insert(mention.pin);
            else if (mention.kind != graph::Mention::Kind::Pin)
                (mention.kind == graph::Mention::Kind::Foreign ? surface.wanted : surface.offered)
                    .emplace(code.text(mention));
        }
        for (const graph::Library* file : version.libraries) {
            const graph::LibraryCode library(*file, reportedLater);
            imported.merge(certainNames(library));
            for (const std::string_view name : library.declared)
                surface.offered.emplace(name);
            for (const std::string_view name : library.foreign)
                surface.wanted.emplace(name);
        }
    }
    for (const graph::Pin& pin : definition.pins) {
        surface.wanted.insert(pin.type);
        for (const glsl::Token& token : glsl::tokenize(pin.defaultValue.text()))
            if (token.isIdentifier())
                surface.wanted.emplace(token.text);
    }
    std::erase_if(surface.wanted, [&](const std::string& name) { return imported.contains(name); });
    return surface;
}

/// A material's uniform, a macro of its Defines block, an attribute, or another node's variable as in Node_output.
bool looksSupplied(const std::string& name, const graph::Definition& definition) {
    const bool isCapitalised = name[0] >= 'A' && name[0] <= 'Z';
    const bool isAttribute =
        name.starts_with("inTexCoord") || name.starts_with("inMorphTarget") ||
        isOneOf(name, "inNormal inTangent inBinormal inColor inSize inHWBoneWeight inHWBoneIndex inInstanceData");
    return name.starts_with("m_") || (isAttribute && definition.stage != Stage::Fragment) ||
           (isCapitalised && (name.find('_') != std::string::npos || (name.size() > 1 && toUpper(name) == name)));
}

/// Passes a Global on, as each stage of a real technique does.
graph::Node globalNode(const graph::Definition& passing, Stage stage, const std::string& global) {
    const graph::Endpoint outer{"Global", global, {}, passing.where}, inner{{}, "value", {}, passing.where};
    return {.name = "Start" + global,
            .definition = &passing,
            .stage = stage,
            .mappings = {{.to = inner, .from = outer, .where = passing.where},
                         {.isOutput = true, .to = outer, .from = inner, .where = passing.where}},
            .where = passing.where};
}

/// Feeds each input from a parameter of its own. One that the code tests can also be left unfed.
void feedInputs(const Surface& surface, graph::Node& node, graph::Graph& graph, Program& program) {
    const std::vector<graph::Pin>& pins = node.definition->pins;
    for (std::size_t index = 0; index < pins.size(); ++index) {
        const graph::Pin& pin = pins[index];
        if (isIdentifier(pin.arraySize) && !findNamed(program.parameters, pin.arraySize)) {
            graph.materialParameters.push_back({pin.arraySize, {"int"}});
            program.parameters.push_back({pin.arraySize, Parameter::Kind::Integer, "Int", {}, "4"});
        }
        const bool isTested = surface.testedPins.contains(index);
        if (!pin.isInput || !glsl::isBuiltinType(pin.type) || (!pin.defaultValue.empty() && !isTested))
            continue;
        const std::string name = fmt::format("NodeInput{}", index);
        graph.materialParameters.push_back({name, {pin.type}, !pin.arraySize.empty()});
        program.parameters.push_back({.name = name, .defaultValue = "set"});
        node.mappings.push_back({.to = {{}, pin.name, {}, pin.where},
                                 .from = {"MatParam", name, {}, pin.where},
                                 .condition = isTested ? Condition::isSet(name) : Condition{},
                                 .where = pin.where});
    }
}

std::optional<Program> wrapperOf(graph::Definition definition, Stage stage, const Surface& surface, Program program,
                                 Diagnostics& diagnostics) {
    definition.alwaysKept = true;
    const Technique technique{.where = definition.where};
    const graph::Definition passing{
        .name = "Start",
        .pins = {{.name = "value", .type = "vec4", .isInput = true, .isOutput = true, .where = definition.where}},
        .code = {graph::CodeVersion{}},
        .where = definition.where};
    graph::Graph graph{
        .nodes = {globalNode(passing, Stage::Vertex, "position"), globalNode(passing, Stage::Fragment, "color")},
        .worldParameters = worldParameters(),
        .listedWorldParameters = namesOf(worldParameters()),
        .outsideMacros = engineMacros(technique),
        .isForEngine = false,
        .where = definition.where};
    graph::Node node{.name = "Node", .definition = &definition, .stage = stage, .where = definition.where};
    feedInputs(surface, node, graph, program);
    graph.nodes.push_back(std::move(node));
    const auto generated = graph::generate(graph, diagnostics);
    if (!generated)
        return std::nullopt;

    setNodeStages(program, generated->stages, technique);
    std::vector<MacroParameter> bound;
    for (const auto* dependences : {&generated->tested, &generated->sizing})
        for (const graph::Dependence& dependence : *dependences)
            bound.push_back({dependence.parameter, dependence.macro, dependence.where});
    addAxes(program, bound, technique);
    program.exclusions = generated->exclusions;
    return program;
}

/// One wrapper for each stage and type that a node could give it.
void addWrappers(const graph::Definition& definition, const Surface& surface, Definitions& definitions,
                 LibraryItem& item) {
    Diagnostics found;
    for (const std::string_view type : splitWords(isGeneric(definition) ? "float vec2 vec3 vec4" : "any")) {
        const graph::Definition& typed =
            isGeneric(definition) ? *definitions.instantiate(definition, std::string(type)) : definition;
        for (const Stage stage : {Stage::Fragment, Stage::Vertex})
            if (definition.stage.value_or(stage) == stage)
                if (auto wrapper = wrapperOf(typed, stage, surface, item.outline, found))
                    item.wrappers.push_back(std::move(*wrapper));
    }
    // Warnings would be about the wiring, which is ours.
    for (const Diagnostic& fault : found.sorted())
        if (item.wrappers.empty() && fault.severity == Severity::Error)
            item.outline.faultsIfChosen.push_back(fault);
}

} // namespace

std::vector<LibraryItem> wrapDefinitions(std::span<const graph::Definition* const> library, Definitions& definitions) {
    std::vector<Surface> surfaces;
    Names offered;
    for (const graph::Definition* definition : library) {
        const Surface& surface = surfaces.emplace_back(surfaceOf(*definition));
        offered.insert(surface.offered.begin(), surface.offered.end());
    }
    std::vector<LibraryItem> items;
    for (std::size_t i = 0; i < library.size(); ++i) {
        const graph::Definition& definition = *library[i];
        LibraryItem& item = items.emplace_back();
        const MaterialDefinition material{definition.path, {}, {{.name = definition.name, .where = definition.where}}};
        item.outline = startProgram(material, material.techniques[0]);
        for (const std::string& name : surfaces[i].wanted)
            if (offered.contains(name) || looksSupplied(name, definition))
                item.suppliedNames.insert(name);
        addWrappers(definition, surfaces[i], definitions, item);
    }
    return items;
}

} // namespace shaderbake::jme
