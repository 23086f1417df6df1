#include "formats/jme/definitions.h"

#include "base/limits.h"
#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/engine_paths.h"
#include "formats/jme/language.h"
#include "glsl/types.h"
#include "glsl/words.h"
#include "graph/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

std::string_view takeWord(std::string_view& text) {
    const std::string_view word(text.begin(), std::ranges::find_if_not(text, isWordCharacter));
    text = trim(text.substr(word.size()));
    return word;
}

void addPins(const Statement& block, bool areOutputs, const BlockFile& file, graph::Definition& definition) {
    for (const Statement& statement : block.children) {
        if (areOutputs && statement.text == "None") {
            definition.alwaysKept = true;
            continue;
        }
        auto parsed = parsePin(statement, file);
        if (!parsed)
            continue;
        graph::Pin* pin = findNamed(definition.pins, parsed->name);
        if (pin && (areOutputs ? pin->isOutput : pin->isInput))
            file.report(graph::codes::duplicateName, statement.text,
                        fmt::format("there are two {}s named '{}'", areOutputs ? "output" : "input", pin->name))
                .withNote(pin->where, "the first is here");
        else if (pin && (pin->type != parsed->type || pin->arraySize != parsed->arraySize))
            file.report(graph::codes::typeMismatch, statement.text,
                        fmt::format("'{}' is both an input and an output, so it cannot be both {} and {}", pin->name,
                                    pin->type, parsed->type))
                .withNote(pin->where, "the other is here");
        if (areOutputs && glsl::isSamplerType(parsed->type))
            file.syntaxError(statement.text, "an output cannot be a sampler");
        if (!pin)
            pin = &definition.pins.emplace_back(graph::Pin{
                .name = parsed->name, .type = parsed->type, .arraySize = parsed->arraySize, .where = parsed->where});
        (areOutputs ? pin->isOutput : pin->isInput) = true;
        if (!areOutputs)
            pin->defaultValue = std::move(parsed->defaultValue);
    }
}

/// `@input [type] name text` describes a pin, and goes on until an empty line or the next tag.
void readDocumentation(std::string_view text, graph::Definition& definition) {
    std::string unknownPin;
    std::string* description = nullptr;
    for (std::string_view line : split(text, '\n')) {
        line = trim(line);
        const bool isInput = line.starts_with("@input"), isOutput = line.starts_with("@output");
        if (isInput || isOutput) {
            line.remove_prefix(1);
            takeWord(line);
            std::string_view name = takeWord(line);
            if (!findNamed(definition.pins, name))
                name = takeWord(line);
            graph::Pin* pin = findNamed(definition.pins, name);
            description = !pin ? &unknownPin : isInput ? &pin->inputDescription : &pin->outputDescription;
            *description = line;
        } else if (line.empty() || !description) {
            description = nullptr;
            definition.documentation.append(line).append("\n");
        } else {
            description->append(" ").append(line);
        }
    }
    definition.documentation = std::string(trim(definition.documentation));
}

void readShaderLine(const Statement& statement, const BlockFile& file, Definitions::Entry& entry) {
    const std::string_view rest = statement.rest();
    const std::size_t colon = rest.find(':');
    const std::vector<std::string_view> languages = splitWords(rest.substr(0, colon));
    const std::string_view path = colon == std::string_view::npos ? std::string_view{} : trim(rest.substr(colon + 1));
    if (languages.empty() || path.empty()) {
        file.syntaxError(statement.text, "expected 'Shader GLSL100 : path'");
        return;
    }
    if (languages.size() > 1)
        file.engineRefuses(languages[1], "takes one language on each Shader line");
    for (const std::string_view word : languages)
        if (const auto language = parseLanguage(word, file))
            entry.shaders.push_back({*language, std::string(path), file.span(path)});
}

Definitions::Entry parseDefinition(const Statement& block, const BlockFile& file) {
    const std::size_t earlierErrors = file.context().diagnostics.errorCount();
    Definitions::Entry entry{{}, std::string(block.rest()), {}};
    graph::Definition definition{.name = entry.name, .path = file.path(), .where = file.span(block.rest())};
    file.expectIdentifier(block.rest(), "a definition's name");
    std::string_view documentation;
    for (const Statement& statement : block.children) {
        const std::string_view keyword = statement.keyword();
        if (keyword == "Type") {
            const std::string_view type = statement.fields().back();
            if (file.expectOneOf(type, "node type", "Vertex Fragment Any") && type != "Any")
                definition.stage = type == "Vertex" ? Stage::Vertex : Stage::Fragment;
            if (type == "Any")
                file.engineRefuses(type, "refuses the whole file for a Type that is not Vertex or Fragment");
        } else if (keyword == "Shader") {
            file.expectSpaceAfterKeyword(statement);
            readShaderLine(statement, file, entry);
        } else if (keyword == "Code") {
            file.engineRefuses(keyword, "has no Code block; move it to a file and name that on a Shader line");
            entry.body = file.slice(statement.body);
            entry.body.append("\n", file.span(keyword));
        } else if (keyword.starts_with("Documentation")) {
            documentation = statement.body;
        } else if (keyword.starts_with("Input") || keyword.starts_with("Output")) {
            addPins(statement, keyword.starts_with("Output"), file, definition);
        } else {
            file.unknownStatement(statement, "Type Shader Code Documentation Input Output");
        }
    }
    readDocumentation(documentation, definition);
    if (!entry.shaders.empty() && !entry.body.empty())
        file.syntaxError(block.text,
                         fmt::format("definition '{}' has both a Shader line and a Code block", entry.name));
    if (entry.shaders.empty() && entry.body.empty() && file.context().diagnostics.errorCount() == earlierErrors)
        file.syntaxError(block.text, fmt::format("definition '{}' has no Shader line", entry.name));
    if (file.context().diagnostics.errorCount() == earlierErrors)
        entry.definition = std::move(definition);
    return entry;
}

/// The engine has three generators. Each takes the highest language not above its own, or else the first line.
const Definitions::Entry::Shader& shaderFor(const Definitions::Entry& entry, int generator) {
    const Definitions::Entry::Shader* best = nullptr;
    for (const auto& shader : entry.shaders)
        if (shader.language <= generator && (!best || shader.language > best->language))
            best = &shader;
    return best ? *best : entry.shaders.front();
}

} // namespace

std::optional<graph::Pin> parsePin(const Statement& statement, const BlockFile& file) {
    std::string_view rest = statement.text;
    std::string_view type = takeWord(rest);
    if (glsl::isPrecision(type)) {
        file.engineRefuses(type, "takes no precision on an input or output");
        type = takeWord(rest);
    }
    const std::string_view name = takeWord(rest);
    if (!isIdentifier(type) || !isIdentifier(name) || rest.starts_with(',')) {
        file.syntaxError(statement.text, "expected 'type name', as in 'vec4 color' or 'float scale 1.0'");
        return std::nullopt;
    }
    if (name.data() - (type.data() + type.size()) > 1)
        file.engineRefuses(statement.text, "takes only one space between a type and its name");
    graph::Pin pin{.name = std::string(name), .type = std::string(type), .where = file.span(name)};
    if (rest.starts_with('[')) {
        const std::size_t close = rest.find(']');
        const std::string_view size = trim(rest.substr(1, close - 1));
        const std::int64_t length = parseInteger(size).value_or(0);
        if (close == std::string_view::npos ||
            (!isIdentifier(size) && (length < 1 || length > static_cast<std::int64_t>(limits::arrayLength)))) {
            file.syntaxError(rest, fmt::format("an array's size must be a parameter's name or a number from 1 to {}",
                                               limits::arrayLength));
            return std::nullopt;
        }
        pin.arraySize = isIdentifier(size) ? std::string(size) : std::to_string(length);
        rest = trim(rest.substr(close + 1));
    }
    if (rest.starts_with('=') || std::ranges::any_of(rest, isBlank))
        file.engineRefuses(rest, "takes a default only with no '=' and no spaces");
    pin.defaultValue = file.slice(rest.starts_with('=') ? trim(rest.substr(1)) : rest);
    return pin;
}

std::string proseOf(const Statement& block) {
    std::string text;
    for (const std::string_view line : split(block.body, '\n'))
        text.append(trim(line)).append("\n");
    return std::string(trim(text));
}

bool isGeneric(const graph::Definition& definition) {
    return std::ranges::count(definition.pins, genericType, &graph::Pin::type) > 0;
}

const Definitions::Entries* Definitions::inFile(std::string_view path, Span reference) {
    const SourceFile* source = context_.assets.load(path, reference, context_.diagnostics);
    if (!source)
        return nullptr;
    const auto [known, isNew] = files_.try_emplace(source);
    File& file = known->second;
    if (isNew)
        file.faults = SharedFaults(collectFaults(context_.diagnostics, [&] { file.entries = read(*source); }));
    file.faults.addTo(context_.diagnostics);
    checkEnginePath(context_, AssetKind::NodeDefinitions, path, reference);
    return file.entries ? &*file.entries : nullptr;
}

std::optional<Definitions::Entries> Definitions::read(const SourceFile& source) {
    if (hasExtension(source.path(), ".j3pack"))
        return readLayouts(source);
    const BlockFile file(source, false, context_);
    return file.root() ? std::optional(parse(*file.root(), file)) : std::nullopt;
}

std::optional<Definitions::Entries> Definitions::readLayouts(const SourceFile& source) {
    const std::vector<PackedLayout>* layouts = shaders_.layoutsIn(source.path(), {});
    if (!layouts)
        return std::nullopt;
    Entries found;
    for (const PackedLayout& layout : *layouts)
        for (const auto& [definition, body] : nodesOf(layout))
            found.push_back(&entries_.emplace_back(Entry{definition, definition.name, {}, body}));
    return found;
}

Definitions::Entries Definitions::parseEmbedded(const Statement& owner, const BlockFile& file) {
    Entries found;
    for (const Statement& statement : owner.children)
        if (isOneOf(statement.keyword(), "ShaderNodesDefinitions ShaderNodeDefinitions"))
            std::ranges::copy(parse(statement, file), std::back_inserter(found));
    return found;
}

Definitions::Entries Definitions::parse(const Statement& block, const BlockFile& file) {
    Entries found;
    for (const Statement& statement : block.children) {
        if (statement.keyword() != "ShaderNodeDefinition")
            file.unknownStatement(statement, "ShaderNodeDefinition");
        else if (std::ranges::any_of(found, [&](const Entry* entry) { return entry->name == statement.rest(); }))
            file.report(codes::ignored, statement.rest(),
                        fmt::format("'{}' is defined already; the first is used", statement.rest()));
        else
            found.push_back(&entries_.emplace_back(parseDefinition(statement, file)));
    }
    return found;
}

const graph::Definition* Definitions::complete(Entry& entry) {
    if (entry.definition && entry.definition->code.empty())
        entry.codeFaults = SharedFaults(collectFaults(context_.diagnostics, [&] { readCode(entry); }));
    entry.codeFaults.addTo(context_.diagnostics);
    return entry.definition ? &*entry.definition : nullptr;
}

void Definitions::readCode(Entry& entry) {
    if (!entry.body.empty()) {
        if (auto code = shaders_.loadBody(entry.body))
            entry.definition->code.push_back(std::move(*code));
        else
            entry.definition.reset();
        return;
    }
    constexpr std::array<std::pair<int, std::string_view>, 3> generators{
        {{300, "defined(GL_ES) && __VERSION__ >= 300"}, {150, "__VERSION__ >= 150"}, {100, ""}}};
    for (std::size_t i = 0; i < generators.size(); ++i) {
        const Entry::Shader& shader = shaderFor(entry, generators[i].first);
        if (i + 1 < generators.size() && shader.path == shaderFor(entry, generators[i + 1].first).path)
            continue;
        auto code = shaders_.loadSeparately(shader.path, shader.where);
        if (!code) {
            entry.definition.reset();
            return;
        }
        code->when = generators[i].second;
        entry.definition->code.push_back(std::move(*code));
    }
}

const graph::Definition* Definitions::instantiate(const graph::Definition& generic, const std::string& type) {
    const auto [entry, isNew] = instances_.try_emplace({&generic, type}, generic);
    graph::Definition& instance = entry->second;
    if (!isNew)
        return &instance;
    instance.name += fmt::format("<{}>", type);
    for (graph::Pin& pin : instance.pins) {
        if (pin.type != genericType)
            continue;
        pin.type = type;
        if (pin.defaultValue.empty() || type == "float")
            continue;
        const MappedText scalar = std::exchange(pin.defaultValue, {});
        pin.defaultValue.append(type + "(", pin.where);
        pin.defaultValue.append(scalar);
        pin.defaultValue.append(")", pin.where);
    }
    return &instance;
}

} // namespace shaderbake::jme
