#include "compose/composer.h"

#include "base/strings.h"
#include "compose/codes.h"
#include "compose/late_bodies.h"
#include "glsl/places.h"
#include "glsl/text_edits.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

namespace shaderbake::compose {
namespace {

using glsl::Token;

constexpr std::array<std::string_view, 4> predefinedPoints{"#decl", "#before-main", "#main-start", "#main-end"};

/// A key such as "fs:NAME" or "vs:#name" names a hook or a predefined point. Any other is text to look for.
bool isTextKey(std::string_view key) {
    if (!key.starts_with("vs:") && !key.starts_with("fs:"))
        return true;
    key.remove_prefix(key.substr(3).starts_with('#') ? 4 : 3);
    return key.empty() || !std::ranges::all_of(key, [](char c) { return isWordCharacter(c) || c == '-'; });
}

/// Ends the last line too, so that a directive or a comment on it does not swallow what is appended next.
void appendLines(MappedText& text, const MappedText& lines) {
    text.append(lines);
    text.endLine();
}

MappedText onNewLine(const MappedText& code) {
    MappedText text;
    if (!code.empty())
        text.append("\n", code.origin(0, 0));
    text.append(code);
    return text;
}

/// Returns the token to inject after: the end of the first code that has the tokens of `key` (or of its line, in a
/// directive), or else the first comment that contains `key`.
std::optional<std::string_view> findText(const std::string& key, std::string_view text, const glsl::Places& places) {
    const std::vector<Token> wanted = glsl::tokenize(key);
    const glsl::Tokens tokens = places.tokens();
    if (const auto run = std::ranges::search(tokens, wanted, {}, &Token::text, &Token::text); !run.empty()) {
        const auto last = static_cast<std::size_t>(run.end() - tokens.begin()) - 1;
        return tokens[places.isInDirective(last) ? glsl::endOfLine(tokens, last) - 1 : last].text;
    }
    if (!trim(key).empty())
        for (const Token& token : glsl::tokenize(text, glsl::Comments::Keep))
            if (token.kind == glsl::TokenKind::Comment && token.text.find(trim(key)) != std::string_view::npos)
                return token.text;
    return std::nullopt;
}

} // namespace

Composer::Composer(const Recipe& recipe, std::span<const OrderedModule> modules) : recipe_(recipe), modules_(modules) {
    for (const Injection& injection : recipe.injections)
        contributions_[injection.key].push_back({&injection, nullptr});
    for (const auto& [module, switches] : modules)
        for (const Injection& injection : module->injections)
            contributions_[injection.key].push_back({&injection, switches.empty() ? nullptr : module});
    for (auto& [key, list] : contributions_)
        std::ranges::stable_sort(list, {}, [](const Contribution& c) { return c.injection->order; });
}

MappedText Composer::compose(Stage stage, const MappedText& preamble, const MappedText& source) {
    assert(stage == Stage::Vertex || stage == Stage::Fragment);
    Parts parts;
    appendLines(parts.modules, preamble);
    for (const OrderedModule& entry : modules_) {
        const Module& module = *entry.module;
        parts.modules.append(fmt::format("{}#define {}\n", entry.opening(), presenceMacro(module.name)), module.where);
        if (const auto code = module.code.find(stage); code != module.code.end())
            appendLines(parts.modules, code->second);
        parts.modules.append(
            fmt::format("{}// END {}\n\n", entry.switches.empty() ? "" : "#endif ", presenceMacro(module.name)),
            module.where);
    }
    parts.declarations = codeFor(fmt::format("{}:#decl", prefixOf(stage)));
    parts.declarations.append(hookFunctions(stage));
    appendLines(parts.source, onNewLine(source));

    parts = inject(stage, parts);
    return joinWithLateBodies(parts.modules, parts.declarations, parts.source);
}

MappedText Composer::codeFor(const std::string& key) const {
    MappedText text;
    const auto found = contributions_.find(key);
    if (found == contributions_.end())
        return text;
    for (const auto& [injection, guard] : found->second) {
        if (guard)
            text.append(fmt::format("#ifdef {}\n", presenceMacro(guard->name)), injection->where);
        appendLines(text, injection->code);
        if (guard)
            text.append("#endif\n", injection->where);
    }
    return text;
}

MappedText Composer::hookFunctions(Stage stage) const {
    MappedText text;
    for (const Hook& hook : recipe_.hooks) {
        if (hook.stage != stage)
            continue;
        text.append("void ", hook.where);
        text.append(hook.signature);
        text.append(" {\n", hook.where);
        appendLines(text, hook.header);
        text.append(codeFor(hook.key()));
        appendLines(text, hook.footer);
        text.append("}\n", hook.where);
    }
    return text;
}

Composer::Parts Composer::inject(Stage stage, const Parts& parts) {
    MappedText whole = parts.modules;
    whole.append(parts.declarations);
    whole.append(parts.source);
    const glsl::Places places(whole.text());
    const glsl::Tokens tokens = places.tokens();
    const auto codeAt = [&](std::string_view point) {
        return onNewLine(codeFor(fmt::format("{}:{}", prefixOf(stage), point)));
    };

    // Under #if, main may have several heads and several closing braces, so the two are found separately.
    glsl::TextEdits edits(whole);
    for (const glsl::Symbol& symbol : places.names().symbols) {
        if (symbol.kind != glsl::Symbol::Kind::Function || symbol.name != "main")
            continue;
        std::size_t open = glsl::closingBracket(tokens, symbol.token + 1) + 1;
        while (open < tokens.size() && places.isInDirective(open))
            ++open;
        if (open < tokens.size() && tokens[open].is('{')) {
            edits.insertBefore(tokens[places.startOfStatement(symbol.token)].text, codeAt("#before-main"));
            edits.insertAfter(tokens[open].text, codeAt("#main-start"));
        }
    }
    for (const auto& [key, list] : contributions_) {
        if (const auto found = isTextKey(key) ? findText(key, whole.text(), places) : std::nullopt) {
            edits.insertAfter(*found, onNewLine(codeFor(key)));
            placedTexts_.insert(key);
        }
    }
    for (const glsl::Function& function : places.names().functions)
        if (function.name == "main")
            edits.insertBefore(tokens[function.close].text, codeAt("#main-end"));

    const std::string_view text = whole.text();
    return {edits.apply(text.substr(0, parts.modules.size())),
            edits.apply(text.substr(parts.modules.size(), parts.declarations.size())),
            edits.apply(text.substr(text.size() - parts.source.size()))};
}

std::vector<std::string> Composer::knownKeys() const {
    std::vector<std::string> keys;
    keys.reserve(recipe_.hooks.size() + 2 * predefinedPoints.size());
    for (const Hook& hook : recipe_.hooks)
        keys.push_back(hook.key());
    for (const Stage stage : {Stage::Vertex, Stage::Fragment})
        for (const std::string_view point : predefinedPoints)
            keys.push_back(fmt::format("{}:{}", prefixOf(stage), point));
    return keys;
}

void Composer::reportUnknownHooks(Diagnostics& diagnostics) const {
    const std::vector<std::string> known = knownKeys();
    for (const auto& [key, list] : contributions_)
        if (!isTextKey(key) && std::ranges::count(known, key) == 0)
            for (const Contribution& contribution : list)
                reportNowhere(*contribution.injection, Severity::Error, diagnostics);
}

std::vector<const Injection*> Composer::unplaced() const {
    std::vector<const Injection*> injections;
    for (const auto& [key, list] : contributions_)
        if (isTextKey(key) && !placedTexts_.contains(key))
            for (const Contribution& contribution : list)
                injections.push_back(contribution.injection);
    return injections;
}

void Composer::reportNowhere(const Injection& injection, Severity severity, Diagnostics& diagnostics) const {
    if (!recipe_.unknownHooks)
        return;
    const std::string& key = injection.key;
    const std::string near = didYouMean(key, knownKeys());
    diagnostics.add(
        {.code = &codes::unknownHook,
         .severity = std::min(severity, *recipe_.unknownHooks),
         .location = Location::of(injection.where),
         .message = isTextKey(key) ? fmt::format("'{}' is neither a hook nor text of any stage", key)
                                   : fmt::format("unknown hook '{}'", key),
         .help = !near.empty() ? near : R"(declare it in "hookFunctions", or set "unknownHooks": "ignore")"});
}

} // namespace shaderbake::compose
