#include "formats/jme/nodes.h"

#include "base/strings.h"
#include "formats/jme/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

std::optional<graph::Endpoint> parseEndpoint(std::string_view text, bool hasSpace, const BlockFile& file) {
    std::vector<std::string_view> parts = split(text, '.');
    std::ranges::transform(parts, parts.begin(), trim);
    const std::size_t least = hasSpace ? 2 : 1;
    if (parts.size() < least || parts.size() > least + 1 || !std::ranges::all_of(parts, isIdentifier)) {
        const bool isValue =
            !text.empty() && (isDigit(text[0]) || text[0] == '-' || text[0] == '.' || text.ends_with(')'));
        file.syntaxError(text, fmt::format("expected {}, with or without a swizzle",
                                           hasSpace ? "Namespace.name" : "the name of a pin of this node"))
            .withHelp(!hasSpace ? ""
                      : isValue ? fmt::format("write a literal as %%{}%%", text)
                                : "a namespace is MatParam, WorldParam, Attr, Global or a node's name");
        return std::nullopt;
    }
    return graph::Endpoint{std::string(hasSpace ? parts[0] : ""), std::string(parts[least - 1]),
                           std::string(parts.size() > least ? parts[least] : ""), file.span(text)};
}

std::optional<Condition> parseNodeCondition(std::string_view text, const BlockFile& file) {
    auto condition = parseCondition(file.text(), text, file.context().diagnostics);
    std::set<std::string_view> seen;
    for (const Condition* test : condition ? condition->tests() : std::vector<const Condition*>{})
        if (test->name.find("defined") != std::string::npos ||
            (toUpper(test->name) == test->name && !seen.insert(test->name).second))
            file.context().engineRefuses(
                test->where,
                "garbles a condition on a name that contains 'defined', or on an all-capitals name used twice");
    return condition;
}

std::optional<graph::Mapping> parseMapping(std::string_view text, bool isOutput, const BlockFile& file) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos) {
        file.syntaxError(text, isOutput ? "expected 'Global.name = output'" : "expected 'input = Namespace.name'");
        return std::nullopt;
    }
    graph::Mapping mapping{.isOutput = isOutput, .where = file.span(text)};
    const auto to = parseEndpoint(trim(text.substr(0, equals)), isOutput, file);
    std::string_view rest = trim(text.substr(equals + 1));
    std::optional<graph::Endpoint> from;
    if (rest.starts_with("%%")) {
        const std::size_t close = rest.rfind("%%");
        const std::string_view literal = close >= 2 ? trim(rest.substr(2, close - 2)) : std::string_view{};
        if (isOutput || literal.empty()) {
            file.syntaxError(rest, isOutput ? "only an input can take a literal"
                                            : "expected a GLSL expression between %% and %%");
            return std::nullopt;
        }
        if (literal.find_first_of(":=") != std::string_view::npos)
            file.engineRefuses(literal, "takes no ':' or '=' in a literal");
        mapping.literal = file.slice(literal);
        from = graph::Endpoint{.where = file.span(literal)};
        rest = trim(rest.substr(close + 2));
    } else {
        const std::size_t colon = std::min(rest.find(':'), rest.size());
        from = parseEndpoint(trim(rest.substr(0, colon)), !isOutput, file);
        rest.remove_prefix(colon);
    }
    if (!rest.empty() && rest[0] != ':') {
        file.syntaxError(rest, "expected ': condition' or the end of the line");
        return std::nullopt;
    }
    auto condition = rest.empty() ? Condition{} : parseNodeCondition(trim(rest.substr(1)), file);
    if (!to || !from || !condition)
        return std::nullopt;
    mapping.to = *to;
    mapping.from = *from;
    mapping.condition = std::move(*condition);
    return mapping;
}

/// `argument` is what follows the definition's name: nothing, or a type in angle brackets.
const graph::Definition* applyTypeArgument(const graph::Definition* definition, std::string_view argument,
                                           const BlockFile& file, Definitions& definitions) {
    if (!definition || (argument.empty() && !isGeneric(*definition)))
        return definition;
    if (!isGeneric(*definition))
        file.syntaxError(argument,
                         fmt::format("'{}' has no {} pin, so it takes no type", definition->name, genericType));
    else if (argument.empty())
        return definitions.instantiate(*definition, "float");
    else if (file.expectOneOf(argument, "type", "<float> <vec2> <vec3> <vec4>"))
        return definitions.instantiate(*definition, std::string(argument.substr(1, argument.size() - 2)));
    return nullptr;
}

const graph::Definition* findDefinition(const Statement& statement, const BlockFile& file, Definitions& definitions,
                                        const Definitions::Entries& embedded) {
    const std::vector<std::string_view> fields = statement.fields();
    if (fields.size() < 2 || fields.size() > 3 || fields[1].empty() || fields.back().empty()) {
        file.syntaxError(statement.text, "expected 'Definition : Name : path.j3sn'");
        return nullptr;
    }
    const bool isEmbedded = fields.size() == 2 || fields[2] == file.path();
    if (isEmbedded)
        file.engineRefuses(statement.text,
                           "3.9 cannot use a definition that is inside the material; move it to a .j3sn");
    const Definitions::Entries* entries = isEmbedded ? &embedded : definitions.inFile(fields[2], file.span(fields[2]));
    if (!entries)
        return nullptr;
    const std::string_view name = trim(fields[1].substr(0, fields[1].find('<')));
    std::vector<std::string> names;
    for (Definitions::Entry* entry : *entries) {
        if (entry->name == name)
            return applyTypeArgument(definitions.complete(*entry), trim(fields[1].substr(name.size())), file,
                                     definitions);
        names.push_back(entry->name);
    }
    const std::string near = didYouMean(name, names);
    file.report(codes::unknownDefinition, fields[1],
                fmt::format("there is no definition '{}' in {}", name, isEmbedded ? "this technique" : fields[2]))
        .withHelp(!near.empty()   ? near
                  : names.empty() ? "name its file, as in 'Definition : Name : path.j3sn'"
                                  : "it defines " + join(names, ", "));
    return nullptr;
}

graph::Node parseNode(const Statement& block, Stage stage, const BlockFile& file, Definitions& definitions,
                      const Definitions::Entries& embedded) {
    graph::Node node{.name = std::string(block.rest()), .stage = stage, .where = file.span(block.rest())};
    file.expectIdentifier(block.rest(), "a node's name");
    file.expectSpaceAfterKeyword(block);
    if (isOneOf(node.name, "MatParam WorldParam Attr Global"))
        file.syntaxError(block.rest(), fmt::format("'{}' is a namespace, and cannot name a node", node.name));
    bool namesDefinition = false;
    for (const Statement& statement : block.children) {
        const std::string_view keyword = statement.keyword();
        if (keyword == "Definition") {
            node.definition = findDefinition(statement, file, definitions, embedded);
            namesDefinition = true;
            if (!node.mappings.empty())
                file.engineRefuses(keyword, "needs the Definition line before the mappings");
        } else if (keyword == "Condition" && statement.rest().starts_with(':')) {
            node.condition = parseNodeCondition(trim(statement.rest().substr(1)), file).value_or(Condition{});
        } else if (keyword == "Condition") {
            file.syntaxError(statement.text, "expected 'Condition : expression'");
        } else if (isOneOf(keyword, "InputMappings InputMapping OutputMappings OutputMapping")) {
            if (!keyword.ends_with('s'))
                file.engineRefuses(keyword, fmt::format("3.9 takes only '{}s'", keyword));
            for (const Statement& line : statement.children)
                if (auto mapping = parseMapping(line.text, keyword.starts_with("Output"), file))
                    node.mappings.push_back(std::move(*mapping));
        } else {
            file.unknownStatement(statement, "Definition Condition InputMappings OutputMappings");
        }
    }
    if (!namesDefinition)
        file.syntaxError(block.text, fmt::format("node '{}' has no Definition", node.name));
    if (node.definition && node.definition->name.ends_with('>'))
        file.engineRefuses(block.rest(), "has no generic definitions");
    if (node.definition && !node.definition->stage)
        file.engineRefuses(block.rest(), "needs a definition whose Type is Vertex or Fragment");
    node.stage = node.definition ? node.definition->stage.value_or(stage) : stage;
    return node;
}

} // namespace

std::vector<graph::Node> parseNodes(const Statement& block, const BlockFile& file, Definitions& definitions,
                                    const Definitions::Entries& embedded) {
    std::vector<graph::Node> nodes;
    for (const Statement& statement : block.children) {
        if (statement.keyword() == "ShaderNode")
            nodes.push_back(parseNode(statement,
                                      block.keyword() == "VertexShaderNodes" ? Stage::Vertex : Stage::Fragment, file,
                                      definitions, embedded));
        else
            file.unknownStatement(statement, "ShaderNode");
    }
    return nodes;
}

} // namespace shaderbake::jme
