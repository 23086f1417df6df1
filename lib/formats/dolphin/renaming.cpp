#include "formats/dolphin/renaming.h"

#include "base/strings.h"
#include "formats/dolphin/codes.h"
#include "formats/dolphin/collected_names.h"
#include "formats/dolphin/foreign_words.h"
#include "formats/dolphin/interface.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::dolphin {
namespace {

/// Dolphin first swaps each name for a numbered one of these, and shorter names then match inside it.
constexpr std::string_view placeholderText = "_DOLPHIN_TEMP_";

/// Where Dolphin's count of braces parts from the compiler's.
std::optional<Span> findStrayBrace(const ShaderCode& code) {
    std::vector<std::string_view> open;
    int depth = 0;
    for (const glsl::Token& token : glsl::tokenize(code.text.text(), glsl::Comments::Keep)) {
        depth += token.is('{') ? 1 : token.is('}') ? -1 : 0;
        if (depth == 0 && !open.empty())
            break;
        for (std::size_t i = 0; token.kind == glsl::TokenKind::Comment && depth > 0 && i < token.text.size(); ++i) {
            if (token.text[i] != '{' && token.text[i] != '}')
                continue;
            if (!open.empty() && open.back() != token.text.substr(i, 1))
                open.pop_back();
            else
                open.push_back(token.text.substr(i, 1));
        }
    }
    return open.empty() ? std::nullopt : std::optional(code.text.origin(open.front()));
}

class RenamingChecker {
public:
    RenamingChecker(const ShaderCode& code, Diagnostics& diagnostics) : code_(code), diagnostics_(diagnostics) {
        for (const Span& name : collectNames(code.file)) {
            if (name.length == 0)
                diagnostics.report(codes::renaming, name, "Dolphin finds no name after this #define, and hangs on that")
                    .withHelp("put one space between #define and the name");
            else if (collected_.try_emplace(name.text(), name).second)
                lengths_.insert(name.length);
        }
    }

    WordSet run(const Draws& draws, const WordSet& provided) {
        if (!collected_.contains(entryName))
            reportUnseenEntry();
        for (const std::size_t index : findForeignWords(code_, draws.liveTokens(), provided))
            checkWord(code_.tokens[index]);
        WordSet harmless;
        for (const auto& [name, where] : collected_) {
            if (!faulty_.contains(name) && placeholderText.find(name) != std::string_view::npos)
                reportAt(name, fmt::format("it also matches inside '{}', which Dolphin puts for other names meanwhile",
                                           placeholderText));
            if (!faulty_.contains(name) && name != entryName)
                harmless.insert(name);
        }
        for (const glsl::Symbol& symbol : code_.names.symbols)
            if (symbol.depth == 0)
                checkGlobal(symbol);
        return harmless;
    }

private:
    void reportUnseenEntry() {
        const glsl::Function* entry = code_.findFunction(entryName);
        const auto count = [&](std::string_view brace) {
            return std::ranges::count(code_.tokens, brace, &glsl::Token::text);
        };
        // Without conditionals, braces that do not pair are a syntax error, which the compiler words better.
        if (!entry || (count("{") != count("}") && !code_.words.contains("endif")))
            return;
        Diagnostic& fault = diagnostics_.report(
            codes::renaming, code_.origin(code_.tokens[entry->nameToken]),
            "Dolphin's search for globals misses custom_main, so the call that it generates has nothing to call");
        if (!blameBrace(fault))
            fault.withHelp("Dolphin counts the braces in every branch of an #if, so each branch must close its own");
    }

    bool blameBrace(Diagnostic& fault) const {
        const auto brace = findStrayBrace(code_);
        if (brace)
            fault.withNote(*brace, "Dolphin counts this brace, though it is in a comment")
                .withHelp("remove the brace from the comment, or add its partner");
        return brace.has_value();
    }

    /// Dolphin replaces the longest names first.
    void checkWord(const glsl::Token& token) {
        const std::string_view word = token.text;
        if (!checked_.insert(word).second)
            return;
        for (auto length = lengths_.lower_bound(word.size()); length != lengths_.end(); ++length) {
            for (std::size_t at = 0; at + *length <= word.size(); ++at) {
                const std::string_view name = word.substr(at, *length);
                if (!collected_.contains(name) || faulty_.contains(name))
                    continue;
                const std::size_t end = at + *length;
                reportAt(name, fmt::format("'{}' becomes '{}_0{}'", word, word.substr(0, end), word.substr(end)))
                    .withNote(code_.origin(token), fmt::format("'{}' is used here", word));
            }
        }
    }

    Diagnostic& reportAt(std::string_view name, const std::string& harm) {
        faulty_.insert(name);
        const bool isGlobal = code_.globals.contains(name);
        Diagnostic& fault = diagnostics_.report(
            codes::renaming, collected_.at(name),
            isGlobal ? fmt::format("Dolphin's renaming of the global '{}' breaks the shader: {}", name, harm)
                     : fmt::format("Dolphin mistakes '{}' for a global and renames it: {}", name, harm));
        if (isGlobal)
            fault.withHelp(fmt::format("Dolphin replaces it even inside other words; give it a name that is part of no "
                                       "other, such as 'my_{}'",
                                       name));
        else if (!blameBrace(fault))
            fault.withHelp("outside braces, Dolphin renames the last word before each '(' and '='; do without it here");
        return fault;
    }

    void checkGlobal(const glsl::Symbol& symbol) {
        const bool isRenamed = collected_.contains(symbol.name);
        if (symbol.kind == glsl::Symbol::Kind::Function && isRenamed && isBuiltinFunction(symbol.name) &&
            !faulty_.contains(symbol.name))
            diagnostics_
                .report(codes::hiddenBuiltin, code_.origin(symbol),
                        fmt::format("Dolphin renames every call of '{}', so none reaches the built-in", symbol.name))
                .withHelp("give this function another name");
        if (isRenamed || symbol.kind == glsl::Symbol::Kind::Macro || !isDolphinsOwn(symbol.name) ||
            std::ranges::any_of(
                collected_, [&](const auto& name) { return symbol.name.find(name.first) != std::string_view::npos; }))
            return;
        diagnostics_
            .report(codes::renaming, code_.origin(symbol),
                    fmt::format("Dolphin declares '{}' itself{}, and does not rename {}", symbol.name,
                                symbol.name == "Light" ? " when per-pixel lighting is on" : "",
                                symbol.kind == glsl::Symbol::Kind::Struct ? "structs" : "this one"))
            .withHelp("give it another name");
    }

    const ShaderCode& code_;
    Diagnostics& diagnostics_;
    /// Each with the place where Dolphin first met it.
    std::map<std::string_view, Span> collected_;
    std::set<std::size_t, std::greater<>> lengths_;
    WordSet checked_, faulty_;
};

} // namespace

WordSet checkRenaming(const ShaderCode& code, const Draws& draws, const WordSet& provided, Diagnostics& diagnostics) {
    return RenamingChecker(code, diagnostics).run(draws, provided);
}

} // namespace shaderbake::dolphin
