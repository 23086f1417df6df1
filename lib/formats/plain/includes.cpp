#include "formats/plain/includes.h"

#include "base/codes.h"
#include "base/files.h"
#include "base/hash.h"
#include "base/limits.h"
#include "base/strings.h"
#include "formats/plain/codes.h"
#include "glsl/preprocessor.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::plain {
namespace {

/// The macro of `#ifndef X` or `#if !defined(X)`.
std::string_view testedAbsent(glsl::Tokens line) {
    if (line.size() == 3 && line[1].is("ifndef"))
        return line[2].text;
    const bool isNegated = line.size() >= 5 && line[1].is("if") && line[2].is('!') && line[3].is("defined");
    return isNegated && line.size() == 5 ? line[4].text : isNegated && line.size() == 7 ? line[5].text : "";
}

/// What stands between the quotes or the angle brackets.
std::optional<std::string_view> includedName(glsl::Tokens line) {
    const std::string_view text = line.size() > 2 ? glsl::textOf(line.subspan(2)) : "";
    const bool isEnclosed =
        (text.starts_with('"') && text.ends_with('"')) || (text.starts_with('<') && text.ends_with('>'));
    return isEnclosed && text.size() > 2 ? std::optional(text.substr(1, text.size() - 2)) : std::nullopt;
}

} // namespace

class Includer::Expansion {
public:
    Expansion(Includer& includer, Diagnostics& diagnostics) : includer_(includer), diagnostics_(diagnostics) {}

    std::optional<MappedText> run(const SourceFile& stage) {
        paste(stage);
        return isWhole_ ? std::optional(std::move(text_)) : std::nullopt;
    }

private:
    void paste(const SourceFile& source) {
        using enum Directive::Kind;
        const File& file = includer_.read(source);
        const bool addsGuard = !file.guard.empty() && !file.hasOwnGuard && !open_.empty();
        open_.push_back(&source);
        if (!file.guard.empty())
            guards_.emplace(file.guard, branches_);
        if (addsGuard)
            text_.append(fmt::format("#ifndef {0}\n#define {0}\n", file.guard), {&source});
        const std::size_t outerBranches = branches_.size();
        std::string_view rest = source.text();
        for (const Directive& directive : file.directives) {
            const std::string_view line = glsl::textOf(directive.line);
            if (directive.kind == Include) {
                text_.append(Span::of(source, {rest.begin(), line.begin()}));
                rest = {line.end(), rest.end()};
                include(source, directive.line);
            } else if (directive.kind == Undef) {
                guards_.erase(std::string(directive.line.back().text));
            } else {
                if (directive.kind != Open && branches_.size() > outerBranches)
                    branches_.pop_back();
                if (directive.kind != Close)
                    branches_.push_back(branchCount_++);
            }
        }
        branches_.resize(outerBranches);
        text_.append(Span::of(source, rest));
        text_.endLine();
        if (addsGuard)
            text_.append("#endif\n", {&source});
        open_.pop_back();
    }

    void include(const SourceFile& from, glsl::Tokens line) {
        const Span whole = Span::of(from, glsl::textOf(line));
        const auto name = includedName(line);
        if (!name) {
            fail(codes::badInclude, whole, R"(expected #include "path" or #include <path>)");
            return;
        }
        const Span where = Span::of(from, *name);
        const std::string path = resolve(from.path(), *name, line[2].is('<'));
        // A file may be missing in a branch that is never entered, as in a header that C++ reads too.
        if (!branches_.empty() && !includer_.assets_.exists(path))
            return text_.append(fmt::format("#{} \"{}\"", glsl::missingIncludeDirective, *name), where);
        Diagnostics faults;
        const SourceFile* source = includer_.assets_.load(path, where, faults);
        for (const Diagnostic& fault : faults.all())
            if (Diagnostic& added = diagnostics_.add(fault); fault.code == &shaderbake::codes::outsideRoot)
                added.withHelp("name a folder that holds both files, as the path or with -I");
        isWhole_ = isWhole_ && source;
        if (!isWhole_ || isGuardedNow(includer_.read(*source)))
            return;
        if (const auto first = std::ranges::find(open_, source); first != open_.end()) {
            std::string chain;
            for (const SourceFile* step : std::span(first, open_.end()))
                chain += step->path() + " includes ";
            fail(codes::badInclude, where, "includes form a cycle: " + chain + source->path())
                .withHelp("give the file an include guard, or #pragma once");
        } else if (open_.size() > limits::importDepth) {
            fail(shaderbake::codes::overLimit, where,
                 fmt::format("includes nest deeper than the limit of {}", limits::importDepth));
        } else if (text_.size() + source->text().size() > limits::expandedBytes) {
            fail(shaderbake::codes::overLimit, where,
                 fmt::format("includes expand past the limit of {} MiB", limits::expandedBytes / limits::mebibyte));
        } else {
            paste(*source);
        }
    }

    /// Whether it was pasted in a branch that is still open, so that its guard is sure to be defined here.
    bool isGuardedNow(const File& file) const {
        const auto [first, end] = guards_.equal_range(file.guard);
        return std::any_of(first, end, [&](const auto& entry) {
            return std::ranges::mismatch(entry.second, branches_).in1 == entry.second.end();
        });
    }

    /// Quotes look beside the including file first, and angle brackets in the asset roots first.
    std::string resolve(const std::string& from, std::string_view name, bool isAngled) const {
        std::string beside = from.substr(0, from.rfind('/') + 1).append(name);
        const Assets& assets = includer_.assets_;
        // A file that is nowhere is reported as the author wrote it.
        if (assets.exists(beside) ? isAngled && assets.exists(name) : normalizeAssetPath(name).has_value())
            return std::string(name);
        if (normalizeAssetPath(beside))
            return beside;
        // It climbs out of its own root, but may land in another.
        for (const AssetRoot* own : assets.roots())
            for (const AssetRoot* other : own->contains(from) ? assets.roots() : std::vector<const AssetRoot*>())
                if (const fs::path file = realPath(own->onDisk(".") / beside), folder = other->onDisk(".");
                    !folder.empty() && !own->onDisk(".").empty() && isWithin(file, realPath(folder)))
                    return file.lexically_relative(realPath(folder)).generic_string();
        return beside;
    }

    Diagnostic& fail(const Code& code, Span where, std::string message) {
        isWhole_ = false;
        return diagnostics_.report(code, where, std::move(message));
    }

    Includer& includer_;
    Diagnostics& diagnostics_;
    MappedText text_;
    bool isWhole_ = true;
    std::vector<const SourceFile*> open_;
    /// A number for each branch that the text is now inside, guards apart.
    std::vector<std::size_t> branches_;
    std::size_t branchCount_ = 0;
    /// The branches that were open wherever a guarded file was pasted.
    std::multimap<std::string, std::vector<std::size_t>> guards_;
};

const Includer::File& Includer::read(const SourceFile& source) {
    using enum Directive::Kind;
    const auto [entry, isNew] = files_.try_emplace(&source);
    File& file = entry->second;
    if (!isNew)
        return file;
    file.tokens = glsl::tokenize(source.text());
    const glsl::Tokens tokens = file.tokens;
    std::size_t depth = 0;
    const glsl::Token* endOfFirstBranch = nullptr;
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        const glsl::Tokens line =
            tokens[i].startsDirective() ? tokens.subspan(i, glsl::endOfLine(tokens, i) - i) : glsl::Tokens();
        const std::string_view word = line.size() > 1 ? line[1].text : "";
        if (word == "pragma" && line.size() == 3 && line[2].is("once"))
            file.guard = "shaderbakeOnce" + Hash::of(source.path()).hex().substr(0, 12);
        if (word.empty() || !isOneOf(word, "include if ifdef ifndef elif else endif undef"))
            continue;
        const auto kind = word == "include"        ? Include
                          : word == "undef"        ? Undef
                          : word == "endif"        ? Close
                          : word.starts_with("if") ? Open
                                                   : Alternative;
        file.directives.push_back({kind, line});
        if ((kind == Close || kind == Alternative) && depth == 1 && !endOfFirstBranch)
            endOfFirstBranch = &line.back();
        depth += kind == Open ? 1 : 0;
        depth -= kind == Close && depth > 0 ? 1 : 0;
    }
    if (tokens.empty() || endOfFirstBranch != &tokens.back() || file.directives.back().kind != Close)
        return file;
    const glsl::Tokens first = file.directives[0].line, next = tokens.subspan(first.size());
    if (first.data() == tokens.data() && next.size() > 2 && next[1].is("define") && next[2].is(testedAbsent(first))) {
        file.guard = next[2].text;
        file.hasOwnGuard = true;
        file.directives = {file.directives.begin() + 1, file.directives.end() - 1};
    }
    return file;
}

std::optional<MappedText> Includer::expand(const SourceFile& stage, Diagnostics& diagnostics) {
    return Expansion(*this, diagnostics).run(stage);
}

} // namespace shaderbake::plain
