#include "graph/naming.h"

#include "base/strings.h"
#include "glsl/types.h"
#include "glsl/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {

Naming::Naming(const Graph& graph, Wiring& wiring, const CodeBook& code)
    : graph_(graph), wiring_(wiring), code_(code), nodes_(graph.nodes.size()),
      outsideMacros_(graph.outsideMacros.begin(), graph.outsideMacros.end()) {
    for (const auto& entry : wiring.macros)
        outsideMacros_.insert(entry.second);
    taken_ = outsideMacros_;
    for (const External& external : wiring.externals)
        taken_.insert(external.identifier());
    for (const GraphParameter& parameter : graph.materialParameters)
        taken_.insert(fmt::format("m_{}", parameter.name));
    for (const std::string& name : graph.listedWorldParameters)
        taken_.insert(fmt::format("g_{}", name));
    std::vector<std::string> globals = wiring.fragmentGlobals;
    globals.push_back(wiring.positionGlobal);
    if (graph.targets)
        globals.insert(globals.end(), graph.targets->begin(), graph.targets->end());
    for (const std::string& name : globals)
        if (!globals_.contains(name))
            generated_[globals_[name] = unique("Global", name)] = {Source::Kind::Global, name};

    surveyLibraries();
    for (std::size_t node = 0; node < nodes_.size(); ++node)
        nameOwn(node);
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
        const auto resolveAll = [&](const MappedText& text) {
            const std::vector<glsl::Token> tokens = glsl::tokenize(text.text());
            for (std::size_t i = 0; i < tokens.size(); ++i)
                if (tokens[i].isIdentifier() && (i == 0 || !tokens[i - 1].is('.')))
                    resolveForeign(node, tokens[i].text, i + 1 < tokens.size() && tokens[i + 1].is('('),
                                   tokens[i].originIn(text));
        };
        for (const NodeCode& version : code.of(graph.nodes[node]))
            for (const Mention& mention : version.mentions)
                if (mention.kind == Mention::Kind::Foreign)
                    resolveForeign(node, version.text(mention), version.isCall(mention),
                                   version.script.origin(version.script.tokens()[mention.token]));
        for (const Pin& pin : graph.nodes[node].definition->pins) {
            resolveAll(pin.defaultValue);
            if (!nodes_[node].callables.contains(pin.type))
                resolveForeign(node, pin.type, true, pin.where);
        }
        for (const Mapping& mapping : graph.nodes[node].mappings)
            if (mapping.literal)
                resolveAll(*mapping.literal);
    }
}

std::string Naming::unique(std::string_view prefix, std::string_view name) {
    std::string base = fmt::format("{}_{}", prefix, name);
    // GLSL reserves double underscores, and gl_.
    base.erase(std::unique(base.begin(), base.end(), [](char a, char b) { return a == '_' && b == '_'; }), base.end());
    if (toLower(base).starts_with("gl_") || isDigit(base[0]))
        base.insert(0, "n");
    std::string identifier = base;
    for (int number = 2; !taken_.insert(identifier).second; ++number)
        identifier = fmt::format("{}{}{}", base, base.ends_with('_') ? "" : "_", number);
    return identifier;
}

void Naming::surveyLibraries() {
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
        const Node& node = graph_.nodes[index];
        auto& ofStage = libraries_[node.stage];
        for (const CodeVersion& version : node.definition->code) {
            for (const Library* library : version.libraries) {
                nodes_[index].libraries.push_back(library);
                if (std::ranges::none_of(ofStage, [&](const auto& entry) { return entry.first == library; }))
                    ofStage.emplace_back(library, &version);
                if (!libraryReads_.try_emplace(library).second)
                    continue;
                for (const std::string_view name : code_.of(library).declared)
                    taken_.emplace(name);
                for (const std::string_view name : code_.of(library).foreign)
                    if (const auto source = resolveGenerated(name, node.stage, node.where);
                        source && source->kind != Source::Kind::Global)
                        libraryReads_[library].push_back(*source);
            }
        }
    }
}

void Naming::nameOwn(std::size_t index) {
    const Node& node = graph_.nodes[index];
    NodeNames& names = nodes_[index];
    for (const Pin& pin : node.definition->pins) {
        const std::size_t number = names.pins.size();
        generated_[names.pins.emplace_back(unique(node.name, pin.name))] = {Source::Kind::Node, {}, index, number};
        if (pin.isOutput && glsl::ValueType::parse(pin.type).value_or(glsl::ValueType{}).scalar == glsl::Scalar::Bool)
            carriers_[{index, number}] = unique(node.name, pin.name + "AsInt");
    }
    for (const NodeCode& code : code_.of(node)) {
        names.hasEffect = names.hasEffect || code.returnsEarly;
        for (const glsl::Symbol& symbol : code.names.symbols)
            names.hasEffect = names.hasEffect || (symbol.isInterface && node.stage == Stage::Vertex);
        for (const Mention& mention : code.mentions)
            if (const glsl::Symbol* symbol = code.names.symbolAt(mention.token);
                symbol && symbol->token == mention.token)
                nameSymbol(index, code, mention);
    }
}

void Naming::nameSymbol(std::size_t index, const NodeCode& code, const Mention& mention) {
    const Node& node = graph_.nodes[index];
    NodeNames& names = nodes_[index];
    const glsl::Symbol& symbol = *code.names.symbolAt(mention.token);
    const bool isCallable = mention.kind == Mention::Kind::OwnCallable;
    auto& own = isCallable ? names.callables : names.values;
    if (mention.kind < Mention::Kind::OwnValue || own.contains(symbol.name) || names.overloads.contains(symbol.name))
        return;

    bool inLibrary = false, replacesLibrary = false, seenByLibrary = false;
    for (const auto& entry : libraries_[node.stage]) {
        const LibraryCode& library = code_.of(entry.first);
        inLibrary = inLibrary || library.declared.contains(symbol.name);
        seenByLibrary = seenByLibrary || library.foreign.contains(symbol.name);
        replacesLibrary =
            replacesLibrary || (symbol.kind == glsl::Symbol::Kind::Function &&
                                library.signatures.contains(fmt::format(
                                    "{}({})", symbol.name, glsl::parameterTypes(code.script.tokens(), symbol.token))));
    }
    if (symbol.kind == glsl::Symbol::Kind::Macro && (seenByLibrary || outsideMacros_.contains(symbol.name))) {
        if (seenByLibrary)
            names.librarySettings.insert(symbol.name);
        return;
    }
    // Renaming an overload would take the calls of its namesakes with it.
    if (symbol.kind == glsl::Symbol::Kind::Function &&
        (glsl::isOriginalFunction(symbol.name) || (inLibrary && !replacesLibrary))) {
        const auto [first, isNew] = overloaders_.try_emplace({symbol.name, node.stage}, node.definition, "");
        if (isNew)
            first->second.second = unique("HAS", symbol.name);
        if (first->second.first == node.definition) {
            names.overloads[symbol.name] = first->second.second;
            return;
        }
    }
    own[symbol.name] = unique(node.name, symbol.name);
    declarers_[symbol.name].push_back(
        {index, isCallable || symbol.kind == glsl::Symbol::Kind::Macro, symbol.depth > 0});
}

void Naming::resolveForeign(std::size_t index, std::string_view name, bool isCall, Span where) {
    NodeNames& names = nodes_[index];
    const Stage stage = graph_.nodes[index].stage;
    names.hasEffect = names.hasEffect || isSideEffect(name);
    if (names.borrowed.contains(name) || outsideMacros_.contains(name) || glsl::isBuiltinType(name))
        return;
    for (const auto& [library, importer] : libraries_[stage]) {
        if (!code_.of(library).declared.contains(name))
            continue;
        names.hasEffect = names.hasEffect || code_.of(library).effectful.contains(name);
        if (std::ranges::count(names.libraries, library) == 0)
            names.libraries.insert(names.libraries.end(), importer->libraries.begin(), importer->libraries.end());
        return;
    }
    if (const auto source = resolveGenerated(name, stage, where)) {
        if (source->kind != Source::Kind::Node || source->node != index)
            names.impliedReads.push_back(*source);
        // Code that names a Global may well write it.
        names.hasEffect = names.hasEffect || source->kind == Source::Kind::Global;
    } else if (!isCall || !(glsl::isOriginalFunction(name) || glsl::isLaterFunction(name, {150}))) {
        borrow(index, name, isCall);
    }
}

std::optional<Source> Naming::resolveGenerated(std::string_view name, Stage stage, Span where) {
    if (const auto found = generated_.find(name); found != generated_.end()) {
        const Source& source = found->second;
        const bool visible = source.kind == Source::Kind::Node ? graph_.nodes[source.node].stage <= stage
                             : stage == Stage::Vertex          ? source.name == wiring_.positionGlobal
                                                      : std::ranges::count(wiring_.fragmentGlobals, source.name) > 0;
        return visible ? std::optional(source) : std::nullopt;
    }
    if (stage == Stage::Vertex && wiring_.find(Source::Kind::Attribute, name))
        return Source{Source::Kind::Attribute, std::string(name)};
    if (!name.starts_with("m_") && !name.starts_with("g_"))
        return std::nullopt;
    const Source source{name[0] == 'm' ? Source::Kind::Material : Source::Kind::World, std::string(name.substr(2))};
    if (wiring_.find(source.kind, source.name))
        return source;
    const GraphParameter* parameter =
        findNamed(name[0] == 'm' ? graph_.materialParameters : graph_.worldParameters, source.name);
    if (!parameter || parameter->isArray ||
        (name[0] == 'g' && std::ranges::count(graph_.listedWorldParameters, source.name) == 0))
        return std::nullopt;
    wiring_.externals.push_back({source.kind, source.name, parameter->types.front(), {}, where});
    return source;
}

void Naming::borrow(std::size_t index, std::string_view name, bool isCall) {
    const auto declarers = declarers_.find(name);
    if (declarers == declarers_.end())
        return;
    Borrowing borrowing;
    for (const Declarer& declarer : declarers->second) {
        // All helpers come before main, so a later node's can be used too, if no earlier node has one.
        const bool visible =
            declarer.node < index || (declarer.node > index && !declarer.isLocal && borrowing.lenders.empty());
        if (!visible || graph_.nodes[declarer.node].stage != graph_.nodes[index].stage ||
            (isCall && !declarer.isCallable))
            continue;
        NodeNames& lender = nodes_[declarer.node];
        lender.lends = true;
        const bool asCallable = lender.callables.contains(name) && (isCall || !lender.values.contains(name));
        borrowing.lenders.emplace(borrowing.lenders.begin(), declarer.node,
                                  (asCallable ? lender.callables : lender.values).at(name));
    }
    if (borrowing.lenders.empty())
        return;
    const bool isCertain =
        borrowing.lenders.size() == 1 || graph_.nodes[borrowing.lenders[0].first].condition.isAlways();
    if (isCertain)
        borrowing.lenders.resize(1);
    borrowing.identifier = isCertain ? borrowing.lenders[0].second : unique(graph_.nodes[index].name, name);
    // It may write what it borrows, for a third node to read.
    nodes_[index].hasEffect = true;
    nodes_[index].borrowed[name] = std::move(borrowing);
}

} // namespace shaderbake::graph
