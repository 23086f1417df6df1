#include "compose/late_bodies.h"

#include "glsl/places.h"
#include "glsl/text_edits.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <set>

namespace shaderbake::compose {
namespace {

class BodyMover {
public:
    BodyMover(const MappedText& text, std::size_t sourceStart)
        : text_(text), places_(text.text()), tokens_(places_.tokens()), sourceStart_(sourceStart), edits_(text) {
        for (const glsl::Symbol& symbol : places_.names().symbols) {
            if (isInSource(symbol.token) && symbol.depth == 0)
                sourceNames_.insert(symbol.name);
            else if (isInSource(symbol.token) && symbol.kind == glsl::Symbol::Kind::Member)
                sourceMembers_.insert(symbol.name);
        }
    }

    MappedText run(std::size_t declarationsStart) {
        for (const glsl::Function& function : places_.names().functions)
            if (tokens_[function.nameToken].offset >= declarationsStart && !isInSource(function.close) &&
                isInOneBranch(function) && needsSource(places_.startOfStatement(function.nameToken), function.close))
                move(function);
        MappedText result = edits_.apply();
        result.append(bodies_);
        return result;
    }

private:
    bool isInSource(std::size_t token) const { return tokens_[token].offset >= sourceStart_; }

    /// A function can be moved only if no conditional crosses its boundary, as one does that gives it two heads.
    bool isInOneBranch(const glsl::Function& function) const {
        int depth = 0;
        for (std::size_t i = function.nameToken; i < function.close; ++i) {
            const std::string_view keyword = tokens_[i].startsDirective() ? tokens_[i + 1].text : "";
            if (depth == 0 && (keyword.starts_with("el") || keyword == "endif"))
                return false;
            depth += keyword.starts_with("if") ? 1 : keyword == "endif" ? -1 : 0;
        }
        return depth == 0 && function.open > function.nameToken;
    }

    bool needsSource(std::size_t first, std::size_t last) const {
        for (std::size_t i = first; i < last; ++i) {
            // The members of a block without an instance name are used as they stand.
            const bool mayBeMember = !tokens_[i + 1].is('(') && sourceMembers_.contains(tokens_[i].text);
            if (places_.names().isUndeclared(i) && !places_.isInDirective(i) &&
                (sourceNames_.contains(tokens_[i].text) || mayBeMember))
                return true;
        }
        return false;
    }

    void move(const glsl::Function& function) {
        assert(function.nameToken < function.open && !isInSource(function.close));
        const std::size_t first = places_.startOfStatement(function.nameToken);
        const std::string_view whole = glsl::textOf(tokens_.subspan(first, function.close + 1 - first));
        const Span where = tokens_[function.nameToken].originIn(text_);
        // Under an #if, a macro is defined in the function's place, and guards the prototype and the moved body.
        const std::string flag =
            places_.isConditional(first) ? fmt::format("LATE_BODY_{}_{}", ++flags_, function.name) : "";
        const auto underFlag = [&](std::string_view part, std::string_view ending) {
            MappedText guarded;
            guarded.append(flag.empty() ? "" : fmt::format("\n#ifdef {}\n", flag), where);
            guarded.append(text_, part);
            guarded.append(fmt::format("{}\n{}", ending, flag.empty() ? "" : "#endif\n"), where);
            return guarded;
        };
        MappedText stub;
        stub.append(flag.empty() ? "" : fmt::format("\n#define {}\n", flag), where);
        const MappedText prototype = underFlag(glsl::textOf(tokens_.subspan(first, function.open - first)), ";");
        // A prototype that names one of the source's types must follow that type, so it goes before the first caller.
        if (!needsSource(first, function.open))
            stub.append(prototype);
        else if (const glsl::Function* caller = firstCallerOf(function.name))
            edits_.insertBefore(tokens_[places_.startOfStatement(caller->nameToken)].text, prototype);
        edits_.replace(whole, std::move(stub));
        bodies_.append("\n", where);
        bodies_.append(underFlag(whole, ""));
    }

    const glsl::Function* firstCallerOf(std::string_view name) const {
        for (const glsl::Function& function : places_.names().functions)
            if (isInSource(function.open) &&
                std::ranges::count(tokens_.subspan(function.open, function.close - function.open), name,
                                   &glsl::Token::text) > 0)
                return &function;
        return nullptr;
    }

    const MappedText& text_;
    const glsl::Places places_;
    glsl::Tokens tokens_;
    std::size_t sourceStart_, flags_ = 0;
    std::set<std::string_view> sourceNames_, sourceMembers_;
    glsl::TextEdits edits_;
    MappedText bodies_;
};

} // namespace

MappedText joinWithLateBodies(const MappedText& modules, const MappedText& declarations, const MappedText& source) {
    MappedText whole = modules;
    whole.append(declarations);
    whole.append(source);
    return declarations.empty() ? whole : BodyMover(whole, whole.size() - source.size()).run(modules.size());
}

} // namespace shaderbake::compose
