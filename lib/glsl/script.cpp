#include "glsl/script.h"

#include "base/codes.h"
#include "base/limits.h"
#include "glsl/codes.h"

#include <fmt/format.h>

#include <array>

namespace shaderbake::glsl {
namespace {

Section::Kind directiveKind(Tokens line) {
    using enum Section::Kind;
    constexpr std::array<std::pair<std::string_view, Section::Kind>, 8> kinds{{{"if", If},
                                                                               {"ifdef", Ifdef},
                                                                               {"ifndef", Ifndef},
                                                                               {"elif", Elif},
                                                                               {"else", Else},
                                                                               {"endif", Endif},
                                                                               {"define", Define},
                                                                               {"undef", Undef}}};
    for (const auto& [word, kind] : kinds)
        if (line.size() > 1 && line[1].is(word))
            return kind;
    return Other;
}

std::optional<Macro> parseDefinition(Tokens tokens) {
    if (tokens.empty() || !tokens[0].isIdentifier())
        return std::nullopt;
    Macro macro{tokens[0], tokens.size() > 1 && tokens[1].is('(') && !tokens[1].spaceBefore};
    std::size_t body = 1;
    if (macro.takesArguments) {
        const std::size_t close = closingBracket(tokens, 1);
        if (close == tokens.size())
            return std::nullopt;
        for (const Tokens parameter : splitOutsideBrackets(tokens.subspan(2, close - 2), ",")) {
            if (parameter.size() == 1 && parameter[0].isIdentifier())
                macro.parameters.push_back(parameter[0].text);
            else if (close > 2)
                return std::nullopt;
        }
        body = close + 1;
    }
    macro.body.assign(tokens.begin() + static_cast<std::ptrdiff_t>(body), tokens.end());
    return macro;
}

} // namespace

Script::Script(const MappedText& text, Diagnostics& diagnostics, PreprocessorRules rules)
    : text_(&text), tokens_(tokenize(text.text())) {
    for (std::size_t start = 0, end = 0; start < tokens_.size(); start = end) {
        const bool isDirective = tokens_[start].startsDirective();
        end = endOfLine(tokens_, start);
        while (!isDirective && end < tokens_.size() && !tokens_[end].startsDirective())
            ++end;
        Section& section = sections_.emplace_back();
        section.tokens = tokens().subspan(start, end - start);
        section.kind = isDirective ? directiveKind(section.tokens) : Section::Kind::Code;
        if (section.kind == Section::Kind::Define)
            section.macro = parseDefinition(section.arguments());
    }
    const bool openComment = !tokens_.empty() && tokens_.back().text.starts_with("/*");
    if (openComment)
        diagnostics.report(codes::preprocessor, text.origin(tokens_.back().offset, 2), "this comment has no end");
    if (rules == PreprocessorRules::C)
        mendBranches(diagnostics);
    if (openComment || !pairBranches(diagnostics))
        sections_.clear();
}

/// As JCPP does, which is the preprocessor of Iris.
void Script::mendBranches(Diagnostics& diagnostics) {
    Diagnostics found;
    const auto report = [&](const Section& section, std::string_view what) {
        found.report(codes::preprocessor, origin(section), fmt::format("#{} {}", section.keyword(), what));
    };
    std::vector<std::size_t> open;
    for (std::size_t index = 0; index < sections_.size(); ++index) {
        Section& section = sections_[index];
        const bool isEndif = section.kind == Section::Kind::Endif;
        if (section.opensConditional()) {
            open.push_back(index);
        } else if (!isEndif && !section.opensBranch()) {
            continue;
        } else if (open.empty() && !isEndif) {
            report(section, "has no #if, so all that follows is left out");
            sections_.resize(index);
        } else if (open.empty() || (!isEndif && sections_[open.back()].kind == Section::Kind::Else)) {
            report(section, open.empty() ? "has no #if" : "follows an #else");
            section.kind = Section::Kind::Other;
        } else if (isEndif) {
            open.pop_back();
        } else {
            open.back() = index;
        }
    }
    for (const std::size_t index : open) {
        report(sections_[index], "has no #endif");
        sections_.push_back({Section::Kind::Endif, tokens().last(1)});
    }
    diagnostics.addAsWarnings(found);
}

bool Script::pairBranches(Diagnostics& diagnostics) {
    const auto fail = [&](const Code& code, const Section& section, const std::string& what) {
        diagnostics.report(code, origin(section), fmt::format("#{} {}", section.keyword(), what));
        return false;
    };
    std::vector<std::size_t> open;
    for (std::size_t index = 0; index < sections_.size(); ++index) {
        const Section& section = sections_[index];
        if (!section.opensConditional() && (section.opensBranch() || section.kind == Section::Kind::Endif)) {
            if (open.empty())
                return fail(codes::preprocessor, section, "has no #if");
            if (sections_[open.back()].kind == Section::Kind::Else && section.opensBranch())
                return fail(codes::preprocessor, section, "follows an #else");
            sections_[open.back()].branchEnd = index;
            open.pop_back();
        }
        if (section.opensBranch())
            open.push_back(index);
        if (open.size() > limits::nesting)
            return fail(shaderbake::codes::overLimit, section,
                        fmt::format("nests deeper than the limit of {}", limits::nesting));
    }
    return open.empty() || fail(codes::preprocessor, sections_[open.back()], "has no #endif");
}

} // namespace shaderbake::glsl
