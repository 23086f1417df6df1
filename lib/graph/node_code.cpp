#include "graph/node_code.h"

#include "base/strings.h"
#include "graph/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {
namespace {

using glsl::Section;
using glsl::Symbol;

std::size_t firstTokenOf(const Section& section, const glsl::Script& script) {
    return static_cast<std::size_t>(section.tokens.data() - script.tokens().data());
}

/// The test of a branch, if it asks only what is defined.
std::optional<Condition> definednessTest(const Section& branch, const glsl::Script& script) {
    const glsl::Tokens arguments = branch.arguments();
    if (arguments.empty())
        return std::nullopt;
    if (branch.kind == Section::Kind::Ifdef || branch.kind == Section::Kind::Ifndef) {
        Condition test = Condition::isSet(std::string(arguments[0].text));
        return branch.kind == Section::Kind::Ifdef ? test : Condition::negation(std::move(test));
    }
    Diagnostics ignored;
    auto test = parseCondition(script.text(), glsl::textOf(arguments), ignored);
    return test && std::ssize(test->tests()) == std::ranges::count(arguments, "defined", &glsl::Token::text)
               ? test
               : std::nullopt;
}

/// The known tests that hold at the current point of a walk through the sections.
class BranchTests {
public:
    void step(const Section& section, const glsl::Script& script) {
        if (section.opensConditional())
            levels_.emplace_back();
        if (section.kind == Section::Kind::Endif)
            levels_.pop_back();
        if (!section.opensBranch())
            return;
        Level& level = levels_.back();
        if (level.current)
            level.failed.push_back(Condition::negation(*level.current));
        level.current = section.kind == Section::Kind::Else ? std::nullopt : definednessTest(section, script);
    }

    std::vector<Condition> holding() const {
        std::vector<Condition> tests;
        for (const Level& level : levels_) {
            tests.insert(tests.end(), level.failed.begin(), level.failed.end());
            if (level.current)
                tests.push_back(*level.current);
        }
        return tests;
    }

private:
    struct Level {
        std::vector<Condition> failed;
        std::optional<Condition> current;
    };
    std::vector<Level> levels_;
};

/// Moving main's body behind the rest of the file must not change which macros it sees, or split a conditional.
bool canInline(const glsl::Function& main, const glsl::Script& script) {
    int depth = 0;
    for (const Section& section : script.sections()) {
        const std::size_t first = firstTokenOf(section, script), end = first + section.tokens.size();
        depth += section.opensConditional() ? 1 : section.kind == Section::Kind::Endif ? -1 : 0;
        const auto holds = [&](std::size_t token) { return token >= first && token < end; };
        const bool changesMacro = section.kind == Section::Kind::Define || section.kind == Section::Kind::Undef;
        if ((depth > 0 && (holds(main.open) || holds(main.close))) || (changesMacro && first > main.close))
            return false;
    }
    return true;
}

class MentionFinder {
public:
    MentionFinder(NodeCode& code, const Definition& definition)
        : code_(code), definition_(definition), tokens_(code.script.tokens()) {
        for (const Symbol& symbol : code.names.symbols)
            if (isOwn(symbol))
                (isCallable(symbol) ? callables_ : values_).insert(symbol.name);
        for (const Section& section : code.script.sections())
            if (section.macro)
                for (const glsl::Token& token : section.macro->body)
                    inMacroBodies_.insert(token.text);
    }

    void run() {
        BranchTests tests;
        for (const Section& section : code_.script.sections()) {
            tests.step(section, code_.script);
            const std::size_t first = firstTokenOf(section, code_.script);
            std::set<std::size_t> pinsRead;
            for (std::size_t token = first; token < first + section.tokens.size(); ++token) {
                const auto mention = code_.names.isName(token) ? classify(token, section) : std::nullopt;
                if (!mention)
                    continue;
                code_.mentions.push_back(*mention);
                if (mention->kind != Mention::Kind::Pin)
                    continue;
                if (!code_.isInMain(token))
                    code_.pinsInHelpers.insert(mention->pin);
                if (glsl::isAssignedAt(tokens_, token))
                    code_.pinsAssigned.insert(mention->pin);
                if (token + 1 == tokens_.size() || !tokens_[token + 1].is('='))
                    pinsRead.insert(mention->pin);
            }
            for (const std::size_t pin : pinsRead)
                code_.reads[pin].push_back(tests.holding());
        }
    }

private:
    static bool isCallable(const Symbol& symbol) {
        return symbol.kind == Symbol::Kind::Function || symbol.kind == Symbol::Kind::Struct;
    }

    bool isOwn(const Symbol& symbol) const {
        return !symbol.isInterface && symbol.kind != Symbol::Kind::Member &&
               (symbol.depth == 0 || (symbol.depth == 1 && code_.isInMain(symbol.token)));
    }

    std::optional<Mention> classify(std::size_t token, const Section& section) const {
        using enum Mention::Kind;
        const std::string_view name = tokens_[token].text;
        const Symbol* symbol = code_.names.symbolAt(token);
        const bool isCall = code_.isCall({Foreign, token});
        const graph::Pin* pin = isCall ? nullptr : findNamed(definition_.pins, name);
        const Mention ofPin{section.opensBranch() ? PinTest : Pin, token,
                            pin ? static_cast<std::size_t>(pin - definition_.pins.data()) : 0};

        if (symbol && (symbol->kind == Symbol::Kind::Member || (name == "main" && code_.inlineMain)))
            return std::nullopt;
        if (symbol && symbol->isInterface)
            return pin && code_.isInMain(token) ? std::optional(ofPin) : std::nullopt;
        // In main a pin hides the node's globals, as in the engine.
        if (symbol && isOwn(*symbol))
            return pin && code_.isInMain(token) ? ofPin : Mention{isCallable(*symbol) ? OwnCallable : OwnValue, token};
        // A macro's body is renamed once for all its uses, so whatever it could mean there gets one name.
        if (symbol && !inMacroBodies_.contains(name))
            return std::nullopt;
        if (pin)
            return ofPin;
        const bool seesLaterDeclarations = symbol || section.kind != Section::Kind::Code;
        if (seesLaterDeclarations && !isCall && values_.contains(name))
            return Mention{OwnValue, token};
        if (symbol)
            return std::nullopt;
        if (isCall && (callables_.contains(name) || (seesLaterDeclarations && values_.contains(name))))
            return Mention{callables_.contains(name) ? OwnCallable : OwnValue, token};
        return Mention{Foreign, token};
    }

    NodeCode& code_;
    const Definition& definition_;
    glsl::Tokens tokens_;
    NameSet values_, callables_, inMacroBodies_;
};

} // namespace

bool isSideEffect(std::string_view word) {
    return word.starts_with("imageAtomic") ||
           isOneOf(word, "discard gl_FragDepth gl_FragDepthEXT gl_FragColor gl_FragData gl_SampleMask gl_Position "
                         "gl_PointSize gl_ClipDistance gl_Layer imageStore atomicAdd");
}

bool NodeCode::isCall(const Mention& mention) const {
    return mention.token + 1 < script.tokens().size() && script.tokens()[mention.token + 1].is('(');
}

NodeCode::NodeCode(const Definition& definition, const CodeVersion& code, Diagnostics& diagnostics)
    : version(&code), script(code.text, diagnostics), names(glsl::resolveNames(script.tokens())) {
    const glsl::Tokens tokens = script.tokens();
    const auto mainCount = std::ranges::count(names.functions, "main", &glsl::Function::name);
    const auto main = std::ranges::find(names.functions, "main", &glsl::Function::name);
    hasMain = mainCount > 0;
    if (mainCount == 1 && canInline(*main, script)) {
        inlineMain = *main;
        returnsEarly =
            std::ranges::count(tokens.subspan(main->open, main->close - main->open), "return", &glsl::Token::text) > 0;
    }
    if (!hasMain && !script.sections().empty()) {
        const auto started = std::ranges::find(tokens, "main", &glsl::Token::text);
        diagnostics
            .report(codes::noMain, script.origin(started != tokens.end() ? *started : tokens[0]),
                    fmt::format("the code of '{}' has no {}", definition.name,
                                started != tokens.end() ? "complete main function" : "'void main()'"))
            .withHelp(started != tokens.end() ? "check that every '{' and '(' is closed" : "");
    }
    MentionFinder(*this, definition).run();
}

LibraryCode::LibraryCode(const Library& imported, Diagnostics& diagnostics)
    : library(&imported), script(imported.text, diagnostics) {
    const glsl::Tokens tokens = script.tokens();
    const glsl::Names names = glsl::resolveNames(tokens);
    for (const Symbol& symbol : names.symbols) {
        if (symbol.depth > 0)
            continue;
        declared.insert(symbol.name);
        if (symbol.kind == Symbol::Kind::Function)
            signatures.insert(fmt::format("{}({})", symbol.name, glsl::parameterTypes(tokens, symbol.token)));
        std::size_t start = symbol.token;
        while (start > 0 && !tokens[start - 1].is(';') && !tokens[start - 1].is('}') &&
               !isOneOf(tokens[start].text, "const uniform attribute in"))
            --start;
        if (symbol.kind == Symbol::Kind::Variable && !isOneOf(tokens[start].text, "const uniform attribute in"))
            effectful.insert(symbol.name);
    }
    for (std::size_t i = 0; i < tokens.size(); ++i)
        if (names.isUndeclared(i))
            foreign.insert(tokens[i].text);

    const auto hasEffect = [&](glsl::Tokens body) {
        return std::ranges::any_of(body, [&](const glsl::Token& t) {
            return t.isIdentifier() && (effectful.contains(t.text) || isSideEffect(t.text));
        });
    };
    for (const Section& section : script.sections())
        if (section.macro && hasEffect(section.macro->body))
            effectful.insert(section.macro->name.text);
    for (const glsl::Function& function : names.functions)
        if (hasEffect(tokens.subspan(function.open, function.close - function.open)))
            effectful.insert(function.name);
}

CodeBook::CodeBook(const Graph& graph, Diagnostics& diagnostics) {
    for (const Node& node : graph.nodes) {
        if (!node.definition || definitions_.contains(node.definition))
            continue;
        std::vector<NodeCode>& versions = definitions_[node.definition];
        for (const CodeVersion& version : node.definition->code) {
            versions.emplace_back(*node.definition, version, diagnostics);
            for (const Library* library : version.libraries) {
                const auto [entry, isNew] = libraries_.try_emplace(library, *library, diagnostics);
                // Which function makes the call is not tracked across files.
                for (const Library* earlier : version.libraries)
                    if (isNew && earlier != library && libraries_.contains(earlier))
                        for (const std::string_view name : libraries_.at(earlier).effectful)
                            if (entry->second.foreign.contains(name))
                                entry->second.effectful.insert(entry->second.declared.begin(),
                                                               entry->second.declared.end());
            }
        }
    }
}

} // namespace shaderbake::graph
