#include "formats/jme/blocks.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/loops.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

std::string suggestAmong(std::string_view word, std::string_view choices) {
    const auto words = splitWords(choices);
    const std::vector<std::string> known(words.begin(), words.end());
    const std::string near = didYouMean(word, known);
    return near.empty() ? "expected one of " + join(known, ", ") : near;
}

constexpr std::string_view noBreakSpace = "\xC2\xA0";

/// The engine takes one for a letter, so it spoils the word that it stands before or after.
void reportNoBreakSpace(const SourceFile& file, const Context& context) {
    if (!context.engineCompatible)
        return;
    bool inProse = false;
    for (std::string_view line : split(file.text(), '\n')) {
        line = trim(line.substr(0, line.find("//")));
        inProse = inProse || line.starts_with("Documentation");
        const std::size_t at = line.find(noBreakSpace);
        // Only the first word is certain to matter: later ones may be part of a name or a path.
        if (!inProse && at != std::string_view::npos && at < line.find_first_of(" \t"))
            return context.engineRefuses(Span::of(file, line.substr(at, noBreakSpace.size())),
                                         "does not take a no-break space for a blank");
        inProse = inProse && line.find('}') == std::string_view::npos;
    }
}

/// Text pasted from a web page has these where it seems to have spaces.
MappedText withoutNoBreakSpaces(MappedText text) {
    std::string_view rest = text.text();
    if (rest.find(noBreakSpace) == std::string_view::npos)
        return text;
    MappedText result;
    for (auto at = rest.find(noBreakSpace); at != std::string_view::npos; at = rest.find(noBreakSpace)) {
        result.append(text, rest.substr(0, at));
        result.append(" ", text.origin(rest.substr(at, 2)));
        rest.remove_prefix(at + 2);
    }
    result.append(text, rest);
    return result;
}

} // namespace

std::string_view Statement::keyword() const {
    return {text.begin(), std::ranges::find_if_not(text, isWordCharacter)};
}

std::string_view Statement::rest() const {
    return trim(text.substr(keyword().size()));
}

std::vector<std::string_view> Statement::fields() const {
    std::vector<std::string_view> parts = split(text, ':');
    std::ranges::transform(parts, parts.begin(), trim);
    return parts;
}

void Context::engineRefuses(Span where, const std::string& what) const {
    if (engineCompatible)
        diagnostics.report(codes::engineRefuses, where, "jMonkeyEngine " + what);
}

BlockFile::BlockFile(const SourceFile& file, bool expandLoops, const Context& context)
    : file_(file), context_(context) {
    auto text = expandLoops ? expandLoopsAndStructs(file, context.diagnostics) : MappedText(file);
    if (!text)
        return;
    text_ = withoutNoBreakSpaces(std::move(*text));
    reportNoBreakSpace(file, context);
    if (file.encoding() != Encoding::Utf8 && file.encoding() != Encoding::Windows1252)
        context.engineRefuses({&file, 0, 0},
                              "reads only UTF-8 with no byte-order mark, and lines that end in LF or CRLF");
    if (parse())
        findRoot();
}

bool BlockFile::parse() {
    const std::string_view all = text_.text();
    std::vector<Statement*> open{&top_};
    for (std::size_t start = 0, at = 0; at <= all.size(); ++at) {
        const char c = at < all.size() ? all[at] : '\n';
        const bool isComment = c == '/' && all.substr(at, 2) == "//";
        if (!isComment && c != '\n' && c != ';' && c != '{' && c != '}')
            continue;
        if (const std::string_view statement = trim(all.substr(start, at - start)); !statement.empty())
            open.back()->children.push_back({statement});
        if (isComment) {
            at = std::min(all.find('\n', at), all.size());
            if (at == all.size() && hasExtension(path(), ".j3sn"))
                engineRefuses(all.substr(at - 1), "hangs on a comment with no newline after it");
        } else if (c == '{') {
            if (open.back()->children.empty())
                return syntaxError(all.substr(at, 1), "this '{' follows no statement"), false;
            if (open.size() > limits::nesting)
                return report(shaderbake::codes::overLimit, all.substr(at, 1),
                              fmt::format("blocks nest deeper than the limit of {}", limits::nesting)),
                       false;
            open.push_back(&open.back()->children.back());
            open.back()->body = all.substr(at + 1);
        } else if (c == '}') {
            if (open.size() == 1)
                return syntaxError(all.substr(at, 1), "this '}' closes nothing"), false;
            open.back()->body = {open.back()->body.data(), all.data() + at};
            open.pop_back();
        }
        start = at + 1;
    }
    if (open.size() > 1)
        report(codes::unclosedBlock, open.back()->text, "the file ends before this block is closed")
            .withHelp("a '}' is missing");
    return true;
}

void BlockFile::findRoot() {
    const std::vector<Statement>& roots = top_.children;
    if (roots.empty())
        context_.diagnostics.report(codes::syntax, Span{&file_, 0, 0}, "the file is empty");
    else if (roots[0].keyword() == "Exception")
        report(codes::withdrawn, roots[0].text,
               fmt::format("this file is withdrawn, and is skipped: {}", roots[0].rest()));
    else if (const auto comment =
                 std::ranges::find_if(roots, [](const Statement& s) { return s.text.starts_with("/*"); });
             comment != roots.end())
        unknownStatement(*comment, "");
    else if (roots.size() > 1)
        syntaxError(roots[roots[0].body.empty() ? 0 : 1].text, "this stands outside the file's one top-level block")
            .withHelp(roots[0].body.empty() ? "" : "is there a '}' too many above?");
    else
        root_ = roots.data();
}

MappedText BlockFile::slice(std::string_view part) const {
    MappedText result;
    result.append(text_, part);
    return result;
}

Diagnostic& BlockFile::report(const Code& code, std::string_view part, std::string message) const {
    return context_.diagnostics.report(code, span(part), std::move(message));
}

Diagnostic& BlockFile::syntaxError(std::string_view part, std::string message) const {
    return report(codes::syntax, part, std::move(message));
}

void BlockFile::unknownStatement(const Statement& statement, std::string_view known) const {
    if (statement.text.starts_with("/*"))
        syntaxError(statement.text.substr(0, 2), "there are no /* */ comments in this kind of file").withHelp("use //");
    else
        expectOneOf(statement.keyword().empty() ? statement.text : statement.keyword(), "statement", known);
}

void BlockFile::expectSpaceAfterKeyword(const Statement& statement) const {
    const std::string_view after = statement.text.substr(statement.keyword().size());
    if (!after.empty() && after[0] != ' ')
        engineRefuses(statement.keyword(),
                      after[0] == '\t' ? "needs a space after this word, not a tab" : "needs a space after this word");
}

bool BlockFile::expectOneOf(std::string_view word, std::string_view what, std::string_view choices) const {
    if (!isOneOf(word, choices))
        syntaxError(word,
                    word.empty() ? fmt::format("the {} is missing", what) : fmt::format("unknown {} '{}'", what, word))
            .withHelp(suggestAmong(word, choices));
    return isOneOf(word, choices);
}

bool BlockFile::expectIdentifier(std::string_view word, std::string_view what) const {
    if (!isIdentifier(word))
        syntaxError(word,
                    word.empty() ? fmt::format("{} is missing", what) : fmt::format("'{}' cannot be {}", word, what))
            .withHelp("use letters, digits and underscores, and do not start with a digit");
    return isIdentifier(word);
}

} // namespace shaderbake::jme
