#include "graph/node_text.h"

#include "glsl/text_edits.h"
#include "graph/glsl_text.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {
namespace {

using glsl::Section;
using glsl::Tokens;

/// Moves the unconditional directives that must come early.
MappedText hoist(const glsl::Script& script, const NameSet& macros, glsl::TextEdits& edits) {
    MappedText hoisted;
    int depth = 0;
    for (const Section& section : script.sections()) {
        depth += section.opensConditional() ? 1 : section.kind == Section::Kind::Endif ? -1 : 0;
        if (depth == 0 &&
            (section.keyword() == "extension" || (section.macro && macros.contains(section.macro->name.text)))) {
            hoisted.append(script.text(), glsl::textOf(section.tokens));
            hoisted.endLine();
            edits.replace(glsl::textOf(section.tokens), "");
        }
    }
    return hoisted;
}

/// Puts "some mapping feeds it" in place of `#ifdef input`, `defined(input)` or the bare name.
void replaceTest(Tokens tokens, std::size_t at, const Guard& fed, const Guards& guards, glsl::TextEdits& edits) {
    std::size_t first = at, last = at;
    std::string test = guards.spell(fed);
    const bool wholeLine = tokens[at - 1].is("ifdef") || tokens[at - 1].is("ifndef");
    if (!fed.expression.operands.empty() && !tokens[at - 1].is("ifdef"))
        test = fmt::format("({})", test);
    if (wholeLine) {
        test = fmt::format("if {}{}", tokens[--first].is("ifndef") ? "!" : "", test);
    } else if (tokens[at - 1].is("defined")) {
        --first;
    } else if (tokens[at - 1].is('(') && tokens[at - 2].is("defined") && at + 1 < tokens.size() &&
               tokens[at + 1].is(')')) {
        first -= 2;
        ++last;
    }
    edits.replace(glsl::textOf(tokens.subspan(first, last - first + 1)), test);
}

void rename(const Plan& plan, std::size_t node, const NodeCode& code, std::span<const std::string> pins,
            glsl::TextEdits& edits) {
    const NodeNames& names = plan.naming.of(node);
    for (const Mention& mention : code.mentions) {
        const std::string_view name = code.text(mention);
        if (mention.kind == Mention::Kind::Pin) {
            edits.replace(name, pins[mention.pin]);
        } else if (mention.kind == Mention::Kind::PinTest) {
            replaceTest(code.script.tokens(), mention.token, plan.live.nodes[node].pins[mention.pin].fed, plan.guards,
                        edits);
        } else if (mention.kind == Mention::Kind::Foreign) {
            if (const auto borrowed = names.borrowed.find(name); borrowed != names.borrowed.end())
                edits.replace(name, borrowed->second.identifier);
        } else {
            const auto& own = mention.kind == Mention::Kind::OwnCallable ? names.callables : names.values;
            if (const auto renamed = own.find(name); renamed != own.end())
                edits.replace(name, renamed->second);
        }
    }
}

/// An overload keeps its name, so of several nodes with this definition only the first may declare it.
void guardOverloads(const NodeNames& names, const NodeCode& code, glsl::TextEdits& edits) {
    const Tokens tokens = code.script.tokens();
    for (const glsl::Function& function : code.names.functions) {
        const auto overload = names.overloads.find(function.name);
        if (overload == names.overloads.end())
            continue;
        const Span blame = code.script.origin(tokens[function.nameToken]);
        MappedText opening, closing;
        opening.append(fmt::format("\n#ifndef {0}_{1}\n#define {0}_{1}\n", overload->second, function.nameToken),
                       blame);
        closing.append("\n#endif\n", blame);
        edits.insertBefore(tokens[function.first].text, std::move(opening));
        edits.insertAfter(tokens[function.close].text, std::move(closing));
    }
}

NodeText rewriteVersion(const Plan& plan, std::size_t node, const NodeCode& code, std::span<const std::string> pins) {
    const NodeNames& names = plan.naming.of(node);
    const Tokens tokens = code.script.tokens();
    const std::string_view whole = code.script.text().text();
    glsl::TextEdits edits(code.script.text());
    NodeText text{hoist(code.script, names.librarySettings, edits), {}, {}};
    guardOverloads(names, code, edits);
    rename(plan, node, code, pins, edits);
    if (!code.inlineMain) {
        text.helpers = reindent(edits.apply(), "");
        if (code.hasMain)
            text.body.append(fmt::format("    {}();\n", names.callables.at("main")), plan.graph.nodes[node].where);
        return text;
    }
    const glsl::Function& main = *code.inlineMain;
    text.helpers =
        reindent(edits.apply({whole.begin(), tokens[std::min(main.first, main.nameToken)].text.begin()}), "");
    text.helpers.append(reindent(edits.apply({tokens[main.close].text.end(), whole.end()}), ""));
    text.body = reindent(edits.apply({tokens[main.open].text.end(), tokens[main.close].text.begin()}), "    ");
    return text;
}

} // namespace

NodeText rewriteCode(const Plan& plan, std::size_t node, std::span<const std::string> pins) {
    const std::vector<NodeCode>& versions = plan.code.of(plan.graph.nodes[node]);
    std::vector<NodeText> texts;
    texts.reserve(versions.size());
    for (const NodeCode& code : versions)
        texts.push_back(rewriteVersion(plan, node, code, pins));
    if (texts.size() == 1)
        return std::move(texts[0]);

    const Span blame = plan.graph.nodes[node].definition->where;
    NodeText merged;
    for (const auto part : {&NodeText::preamble, &NodeText::helpers, &NodeText::body}) {
        if (std::ranges::all_of(texts, [&](const NodeText& text) { return (text.*part).empty(); }))
            continue;
        for (std::size_t i = 0; i < texts.size(); ++i) {
            const std::string& when = versions[i].version->when;
            (merged.*part)
                .append(when.empty() ? "#else\n" : fmt::format("#{} {}\n", i == 0 ? "if" : "elif", when), blame);
            (merged.*part).append(texts[i].*part);
        }
        (merged.*part).append("#endif\n", blame);
    }
    return merged;
}

MappedText rewriteExpression(const Plan& plan, std::size_t node, const MappedText& expression) {
    const NodeNames& names = plan.naming.of(node);
    const std::vector<glsl::Token> tokens = glsl::tokenize(expression.text());
    glsl::TextEdits edits(expression);
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const std::string_view name = tokens[i].text;
        if (i > 0 && tokens[i - 1].is('.'))
            continue;
        if (names.borrowed.contains(name))
            edits.replace(name, names.borrowed.at(name).identifier);
        else if (names.values.contains(name) || names.callables.contains(name))
            edits.replace(name, (names.values.contains(name) ? names.values : names.callables).at(name));
    }
    return edits.apply();
}

std::string rewriteType(const Plan& plan, std::size_t node, const std::string& type) {
    const NodeNames& names = plan.naming.of(node);
    if (const auto own = names.callables.find(type); own != names.callables.end())
        return own->second;
    const auto borrowed = names.borrowed.find(type);
    return borrowed == names.borrowed.end() ? type : borrowed->second.identifier;
}

NodeText splitLibrary(const LibraryCode& library) {
    glsl::TextEdits edits(library.script.text());
    MappedText preamble = hoist(library.script, {}, edits);
    return {std::move(preamble), reindent(edits.apply(), ""), {}};
}

} // namespace shaderbake::graph
