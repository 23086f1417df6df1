// The block syntax that .j3md, .j3sn and .j3m share: a tree of statements, each ended by a newline, ';' or a brace.
#pragma once

#include "base/assets.h"
#include "base/mapped_text.h"
#include "frontend/faults.h"

#include <span>

namespace shaderbake::jme {

struct Statement {
    /// Trimmed. Points into the file's text, as do the views that come from it.
    std::string_view text{};
    std::vector<Statement> children{};
    /// All that is between its braces, comments included.
    std::string_view body{};

    /// The leading word, and what follows it.
    std::string_view keyword() const;
    std::string_view rest() const;
    /// The text between colons, trimmed.
    std::vector<std::string_view> fields() const;
};

/// Where a front end's files come from and its findings go.
struct Context {
    Assets& assets;
    Diagnostics& diagnostics;
    /// --compat jme
    bool engineCompatible = false;
    /// As in Pack.
    std::span<const AssetRoot* const> resourceRoots{}, guessedRoots{};

    /// Reports, under --compat jme only, what the engine cannot take.
    void engineRefuses(Span where, const std::string& what) const;
};

class BlockFile {
public:
    /// With `expandLoops`, #for is expanded first.
    BlockFile(const SourceFile& file, bool expandLoops, const Context& context);
    BlockFile(const BlockFile&) = delete;

    /// The file's one top-level statement. Null if there is none to be had, which has been reported.
    const Statement* root() const { return root_; }
    const std::string& path() const { return file_.path(); }
    const MappedText& text() const { return text_; }
    const Context& context() const { return context_; }
    Span span(std::string_view part) const { return text_.origin(part); }
    MappedText slice(std::string_view part) const;

    Diagnostic& report(const Code& code, std::string_view part, std::string message) const;
    Diagnostic& syntaxError(std::string_view part, std::string message) const;
    /// `known` are the keywords allowed here, separated by spaces.
    void unknownStatement(const Statement& statement, std::string_view known) const;
    /// Reports unless `word` is one of the space-separated `choices`.
    bool expectOneOf(std::string_view word, std::string_view what, std::string_view choices) const;
    bool expectIdentifier(std::string_view word, std::string_view what) const;
    void engineRefuses(std::string_view part, const std::string& what) const {
        context_.engineRefuses(span(part), what);
    }
    /// For statements whose keyword the engine cuts at a space and nothing else.
    void expectSpaceAfterKeyword(const Statement& statement) const;

private:
    bool parse();
    void findRoot();

    const SourceFile& file_;
    const Context& context_;
    MappedText text_;
    Statement top_;
    const Statement* root_ = nullptr;
};

} // namespace shaderbake::jme
