#include "formats/jme/parts.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/nodes.h"
#include "formats/jme/render_state.h"
#include "glsl/token.h"
#include "glsl/types.h"
#include "graph/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

constexpr std::string_view middlewareBlocks =
    "Documentation Attributes MaterialParameters WorldParameters ShaderNodesDefinitions VertexShaderNodes";
constexpr std::string_view domainBlocks = "Provides Accepts Targets RenderState FragmentShaderNodes";

/// Why a variable of this block cannot be so, or nothing.
std::string objectionTo(const graph::Pin& variable, std::string_view block) {
    const auto type = glsl::ValueType::parse(variable.type);
    if (!type || !variable.arraySize.empty())
        return fmt::format("'{}' must be a scalar, vector or matrix, such as float, vec3 or mat4", variable.name);
    if (block == "Attributes" && type->scalar == glsl::Scalar::Bool)
        return fmt::format("an attribute cannot be a {}", variable.type);
    if (block == "Targets" && (type->isMatrix() || !(type->isInteger() || type->scalar == glsl::Scalar::Float)))
        return fmt::format("a target cannot be a {}", variable.type);
    if (block == "Targets" && !variable.defaultValue.empty())
        return "a target cannot have a default";
    // The compiler sees a default only once some material leaves it in force.
    const std::vector<glsl::Token> tokens = glsl::tokenize(variable.defaultValue.text());
    const bool isOneCall = tokens.size() > 2 && glsl::closingBracket(tokens, 1) == tokens.size() - 1;
    const auto given = isOneCall ? glsl::ValueType::parse(tokens[0].text) : std::nullopt;
    return given && (given->rows != type->rows || given->columns != type->columns)
               ? fmt::format("'{}' is {}, but its default is {}", variable.name, variable.type, tokens[0].text)
               : "";
}

void addVariables(const Statement& block, const BlockFile& file, std::vector<graph::Pin>& variables) {
    for (const Statement& line : block.children) {
        const auto variable =
            block.keyword() == "Targets" && isIdentifier(line.text)
                ? graph::Pin{.name = std::string(line.text), .type = "vec4", .where = file.span(line.text)}
                : parsePin(line, file);
        if (!variable)
            continue;
        if (const std::string objection = objectionTo(*variable, block.keyword()); !objection.empty())
            file.syntaxError(line.text, objection);
        else if (const graph::Pin* first = findNamed(variables, variable->name))
            file.report(graph::codes::duplicateName, line.text,
                        fmt::format("'{}' is in {} twice", variable->name, block.keyword()))
                .withNote(first->where, "the first is here");
        else
            variables.push_back(*variable);
    }
}

void readBlocks(const BlockFile& file, Definitions& definitions, Part& part) {
    const std::string known =
        part.isDomain ? fmt::format("{} {}", middlewareBlocks, domainBlocks) : std::string(middlewareBlocks);
    const Definitions::Entries embedded = definitions.parseEmbedded(*file.root(), file);
    for (const Statement& block : file.root()->children) {
        const std::string_view keyword = block.keyword();
        if (!isOneOf(keyword, known) && keyword != "ShaderNodeDefinitions")
            file.unknownStatement(block, known);
        else if (keyword == "Documentation")
            part.documentation = proseOf(block);
        else if (keyword == "Attributes" || keyword == "Targets")
            addVariables(block, file, keyword == "Targets" ? part.targets : part.attributes);
        else if (keyword == "Provides" || keyword == "Accepts")
            addVariables(block, file, keyword == "Provides" ? part.provides : part.accepts);
        else if (keyword == "MaterialParameters")
            parseParameters(block, file, part.parameters);
        else if (keyword == "WorldParameters")
            parseWorldParameters(block, file, part.worldParameters);
        else if (keyword == "RenderState")
            parseRenderState(block, file, part.renderState);
        else if (keyword.ends_with("ShaderNodes"))
            std::ranges::move(parseNodes(block, file, definitions, embedded), std::back_inserter(part.nodes));
    }
}

void checkPart(const Part& part, Diagnostics& diagnostics) {
    for (const graph::Pin& accepted : part.accepts)
        if (const graph::Pin* provided = findNamed(part.provides, accepted.name);
            provided && provided->type != accepted.type)
            diagnostics
                .report(graph::codes::typeMismatch, accepted.where,
                        fmt::format("'{}' is accepted as {}, but provided as {}", accepted.name, accepted.type,
                                    provided->type))
                .withNote(provided->where, "it is provided here");
    for (const graph::Node& node : part.isDomain ? std::span<const graph::Node>() : part.nodes) {
        if (node.stage != Stage::Vertex)
            diagnostics.report(graph::codes::badMapping, node.where,
                               fmt::format("'{}' is a fragment node, which a middleware cannot have", node.name));
        for (const std::string_view space : {"Global", "Domain"})
            if (const auto use = findNamespace(node, space))
                diagnostics
                    .report(graph::codes::badMapping, *use,
                            fmt::format("a middleware cannot use '{}', as it runs ahead of the domain", use->text()))
                    .withHelp("read and write attributes, as in 'Attr.inPosition = moved'");
    }
}

} // namespace

const Part* Parts::load(std::string_view path, Kind kind, Span reference) {
    const SourceFile* source = context_.assets.load(path, reference, context_.diagnostics);
    if (!source)
        return nullptr;
    if (auto step = std::ranges::find(open_, source); step != open_.end()) {
        std::string chain;
        for (; step != open_.end(); ++step)
            chain += (*step)->path() + " extends ";
        context_.diagnostics.report(codes::importCycle, reference, "these form a cycle: " + chain + source->path());
        return nullptr;
    }
    if (open_.size() > limits::importDepth) {
        context_.diagnostics.report(shaderbake::codes::overLimit, reference,
                                    fmt::format("files extend each other past the limit of {}", limits::importDepth));
        return nullptr;
    }
    const auto [entry, isNew] = files_.try_emplace(source);
    std::optional<Part>& part = entry->second.part;
    if (isNew) {
        open_.push_back(source);
        entry->second.faults = SharedFaults(collectFaults(context_.diagnostics, [&] { part = parse(*source); }));
        open_.pop_back();
    }
    entry->second.faults.addTo(context_.diagnostics);
    if (!part || part->isDomain == (kind == Kind::Domain))
        return part ? &*part : nullptr;
    context_.diagnostics
        .report(codes::wrongPart, reference.file ? reference : part->where,
                fmt::format("expected a {}, but {} holds {}", part->isDomain ? "middleware" : "domain", source->path(),
                            part->title()))
        .withNote(part->where, "it is declared here");
    return nullptr;
}

std::optional<Part> Parts::parse(const SourceFile& source) {
    const std::size_t earlierErrors = context_.diagnostics.errorCount();
    const BlockFile file(source, true, context_);
    if (!file.root())
        return std::nullopt;
    const Statement& root = *file.root();
    const std::vector<std::string_view> fields = root.fields();
    if (!isOneOf(root.keyword(), "Domain Middleware") || fields.size() > 2 || fields.back().empty()) {
        file.syntaxError(root.text, "expected 'Domain Name {' or 'Middleware Name {'");
        return std::nullopt;
    }
    const bool isDomain = root.keyword() == "Domain";
    const Part* base = fields.size() == 2
                           ? load(fields[1], isDomain ? Kind::Domain : Kind::Middleware, file.span(fields[1]))
                           : nullptr;
    const std::string_view name = trim(fields[0].substr(root.keyword().size()));
    file.expectIdentifier(name, isDomain ? "a domain's name" : "a middleware's name");

    Part part = base ? *base : Part{};
    part.isDomain = isDomain;
    part.name = name;
    part.path = source.path();
    part.where = file.span(name);
    readBlocks(file, definitions_, part);
    checkPart(part, context_.diagnostics);
    if (context_.diagnostics.errorCount() > earlierErrors || (fields.size() == 2 && !base))
        return std::nullopt;
    return part;
}

std::optional<Span> findNamespace(const graph::Node& node, std::string_view space) {
    for (const graph::Mapping& mapping : node.mappings)
        if (const graph::Endpoint& end = mapping.isOutput ? mapping.to : mapping.from; end.space == space)
            return end.where;
    return std::nullopt;
}

} // namespace shaderbake::jme
