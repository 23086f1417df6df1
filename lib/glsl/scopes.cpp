#include "glsl/scopes.h"

#include "base/strings.h"
#include "glsl/types.h"
#include "glsl/words.h"

#include <algorithm>
#include <optional>
#include <unordered_map>

namespace shaderbake::glsl {
namespace {

class NameResolver {
public:
    explicit NameResolver(Tokens tokens) : tokens_(tokens) { names_.meanings.assign(tokens.size(), Names::notAName); }

    Names run() {
        for (std::size_t i = 0; i < tokens_.size(); ++i) {
            if (tokens_[i].startsDirective()) {
                i = readDirective(i) - 1;
                continue;
            }
            if (tokens_[i].isIdentifier())
                readWord(i);
            else if (tokens_[i].kind == TokenKind::Punctuation && tokens_[i].text.size() == 1)
                readPunctuation(i);
            previous_ = tokens_[i];
        }
        return std::move(names_);
    }

private:
    enum class ScopeKind { File, Parameters, Body, Block, Members, Loop };
    struct Scope {
        ScopeKind kind;
        std::size_t visibleCount;
        int brackets = 0;
        /// The type in force while a comma would start another declarator, and the bracket depth of that comma.
        std::string_view declaredType{};
        int declaredAt = 0;
        /// A variable is not in scope in its own initialiser.
        std::optional<std::int32_t> pending{};
    };

    const Token& after(std::size_t index) const {
        static constexpr Token none;
        std::size_t next = index + 1;
        while (next < tokens_.size() && tokens_[next].startsDirective())
            next = endOfLine(tokens_, next);
        return next < tokens_.size() ? tokens_[next] : none;
    }

    void readWord(std::size_t i) {
        const Token& token = tokens_[i];
        const Token& next = after(i);
        if (previous_.is('.') || (i < layoutEnd_ && (previous_.is('(') || previous_.is(','))))
            return;
        if (token.is("layout") && next.is('(')) {
            layoutEnd_ = closingBracket(tokens_, i + 1);
        } else if (token.is("for")) {
            push(ScopeKind::Loop);
        } else if (previous_.is("struct")) {
            show(declare(i, Symbol::Kind::Struct, {}));
        } else if (const std::string_view type = typeDeclaring(token, next); !type.empty()) {
            readDeclarator(i, type, next);
        } else {
            inInterface_ =
                inInterface_ || (scopes_.size() == 1 && isOneOf(token.text, "uniform attribute varying in out buffer"));
            // A word followed by a word is a qualifier or a type, even if a variable has that name.
            names_.meanings[i] = lookUp(token.text, next.is('(') || next.isIdentifier());
            if (scopes_.back().brackets == scopes_.back().declaredAt || scopes_.back().declaredType.empty())
                lastWord_ = next.is('[') ? token.text : lastWord_;
        }
    }

    /// The type that `name` is being declared with, or nothing.
    std::string_view typeDeclaring(const Token& name, const Token& next) const {
        const Scope& scope = scopes_.back();
        if (!(next.is(';') || next.is(',') || next.is('=') || next.is(')') || next.is('[') ||
              (next.is('(') && scopes_.size() == 1)))
            return {};
        std::string_view type;
        if (previous_.isIdentifier() && !isControlWord(previous_.text) && !isQualifier(previous_.text))
            type = previous_.text;
        else if (previous_.is(']') || (previous_.is('}') && closedMembers_))
            type = lastWord_.empty() ? "struct" : lastWord_;
        else if (previous_.is(',') && scope.brackets == scope.declaredAt)
            type = scope.declaredType;
        return type.empty() || isBuiltinType(name.text) ? std::string_view{} : type;
    }

    void readDeclarator(std::size_t i, std::string_view type, const Token& next) {
        Scope& scope = scopes_.back();
        if (next.is('(')) {
            show(declare(i, Symbol::Kind::Function, type));
            function_ = {tokens_[i].text, statementStart_.value_or(i), i, 0, 0};
            push(ScopeKind::Parameters);
        } else if (scope.kind == ScopeKind::Parameters) {
            show(declare(i, Symbol::Kind::Parameter, type));
        } else {
            const std::int32_t symbol =
                declare(i, scope.kind == ScopeKind::Members ? Symbol::Kind::Member : Symbol::Kind::Variable, type);
            scope.declaredType = type;
            scope.declaredAt = scope.brackets;
            if (scope.kind != ScopeKind::Members)
                scope.pending = symbol;
        }
    }

    void readPunctuation(std::size_t i) {
        Scope& scope = scopes_.back();
        const char c = tokens_[i].text[0];
        scope.brackets += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
        if (scope.pending && (c == ';' || (c == ',' && scope.brackets == scope.declaredAt)))
            show(*std::exchange(scope.pending, std::nullopt));
        if (c == '{')
            openBrace(i);
        else if (c == '}')
            closeBrace(i);
        else if (c == ';')
            endStatement(i);
    }

    void openBrace(std::size_t i) {
        if (scopes_.back().kind == ScopeKind::Parameters) {
            scopes_.back().kind = ScopeKind::Body;
            function_.open = i;
        } else {
            const bool members =
                previous_.isIdentifier() && !previous_.is("else") && !previous_.is("do") &&
                (scopes_.size() == 1 || previous_.is("struct") || (i >= 2 && tokens_[i - 2].is("struct")));
            push(members ? ScopeKind::Members : ScopeKind::Block);
        }
    }

    void closeBrace(std::size_t i) {
        while (scopes_.back().kind == ScopeKind::Loop)
            pop();
        const ScopeKind closed = scopes_.back().kind;
        closedMembers_ = closed == ScopeKind::Members;
        lastWord_ = {};
        if (closed == ScopeKind::File)
            return;
        pop();
        if (closed == ScopeKind::Body) {
            function_.close = i;
            names_.functions.push_back(function_);
        }
        if (closed == ScopeKind::Body || (closed == ScopeKind::Block && scopes_.back().declaredType.empty()))
            endStatement(i);
    }

    void endStatement(std::size_t i) {
        scopes_.back().declaredType = {};
        while (scopes_.back().brackets == 0 && (scopes_.back().kind == ScopeKind::Parameters ||
                                                (scopes_.back().kind == ScopeKind::Loop && !after(i).is("else"))))
            pop();
        if (scopes_.size() == 1) {
            inInterface_ = false;
            const Token& next = after(i);
            statementStart_ =
                next.text.empty() ? std::nullopt : std::optional(static_cast<std::size_t>(&next - tokens_.data()));
        }
    }

    /// Returns the index after the directive.
    std::size_t readDirective(std::size_t start) {
        const std::size_t end = endOfLine(tokens_, start);
        const std::string_view keyword = start + 1 < end ? tokens_[start + 1].text : "";
        if (statementStart_ == start)
            statementStart_ = end;
        if (keyword.starts_with("if"))
            conditionals_.push_back(scopes_);
        else if ((keyword == "else" || keyword == "elif") && !conditionals_.empty())
            rewindTo(conditionals_.back());
        else if (keyword == "endif" && !conditionals_.empty())
            conditionals_.pop_back();
        if (!isOneOf(keyword, "define undef if ifdef ifndef elif"))
            return end;

        std::size_t body = start + 2;
        Tokens parameters;
        if (keyword == "define" && body < end && tokens_[body].isIdentifier()) {
            show(declare(body++, Symbol::Kind::Macro, {}));
            if (body < end && tokens_[body].is('(') && !tokens_[body].spaceBefore)
                parameters = tokens_.subspan(body, closingBracket(tokens_.first(end), body) - body);
        }
        for (std::size_t i = body; i < end; ++i)
            if (tokens_[i].isIdentifier() && !tokens_[i - 1].is('.') && !tokens_[i].is("defined") &&
                std::ranges::find(parameters, tokens_[i].text, &Token::text) == parameters.end())
                names_.meanings[i] = lookUp(tokens_[i].text, i + 1 < end && tokens_[i + 1].is('('));
        return end;
    }

    /// Branches may each open or close a brace; the next one starts from where the first did.
    void rewindTo(const std::vector<Scope>& saved) {
        while (scopes_.size() > saved.size())
            pop();
        while (scopes_.size() < saved.size())
            push(saved[scopes_.size()].kind);
        scopes_.back().brackets = saved.back().brackets;
        if (scopes_.size() == 1)
            statementStart_.reset();
    }

    std::int32_t declare(std::size_t i, Symbol::Kind kind, std::string_view type) {
        const std::size_t depth = kind == Symbol::Kind::Macro ? 0 : scopes_.size() - 1;
        names_.symbols.push_back(
            {tokens_[i].text, kind, i, depth, type, inInterface_ && kind == Symbol::Kind::Variable && depth == 0});
        return names_.meanings[i] = static_cast<std::int32_t>(names_.symbols.size() - 1);
    }

    const Symbol& symbol(std::int32_t index) const { return names_.symbols[static_cast<std::size_t>(index)]; }

    void show(std::int32_t index) {
        if (symbol(index).kind == Symbol::Kind::Macro) {
            macros_[symbol(index).name] = index;
            return;
        }
        byName_[symbol(index).name].push_back(index);
        visible_.push_back(index);
    }

    std::int32_t lookUp(std::string_view name, bool skipVariables) const {
        if (const auto macro = macros_.empty() ? macros_.end() : macros_.find(name); macro != macros_.end())
            return macro->second;
        if (const auto found = byName_.find(name); found != byName_.end())
            for (auto index = found->second.rbegin(); index != found->second.rend(); ++index)
                if (!skipVariables || symbol(*index).kind >= Symbol::Kind::Function)
                    return *index;
        return Names::undeclared;
    }

    void push(ScopeKind kind) { scopes_.push_back({kind, visible_.size()}); }

    void pop() {
        for (; visible_.size() > scopes_.back().visibleCount; visible_.pop_back())
            byName_[symbol(visible_.back()).name].pop_back();
        scopes_.pop_back();
    }

    Tokens tokens_;
    Names names_;
    std::vector<Scope> scopes_{{ScopeKind::File, 0}};
    std::vector<std::vector<Scope>> conditionals_;
    std::vector<std::int32_t> visible_;
    std::unordered_map<std::string_view, std::vector<std::int32_t>> byName_;
    std::unordered_map<std::string_view, std::int32_t> macros_;
    Function function_{};
    Token previous_;
    /// The word before the latest '[', which is the type in `vec2[4] name`.
    std::string_view lastWord_;
    std::optional<std::size_t> statementStart_ = 0;
    std::size_t layoutEnd_ = 0;
    bool closedMembers_ = false, inInterface_ = false;
};

} // namespace

Names resolveNames(Tokens tokens) {
    return NameResolver(tokens).run();
}

std::string parameterTypes(Tokens tokens, std::size_t nameToken) {
    const std::size_t open = nameToken + 1, close = closingBracket(tokens, open);
    std::vector<std::string> types;
    for (const Tokens parameter : splitOutsideBrackets(tokens.subspan(open + 1, close - open - 1), ",")) {
        const auto type = std::ranges::find_if(parameter, [](const Token& token) { return !isQualifier(token.text); });
        if (type != parameter.end() && !type->is("void"))
            types.emplace_back(type->text);
    }
    return join(types, ",");
}

bool isDeclaredWith(Tokens tokens, const Symbol& symbol, std::string_view qualifier) {
    for (std::size_t i = symbol.token; i > 0 && !isOneOf(tokens[i - 1].text, "; { }"); --i)
        if (tokens[i - 1].is(qualifier))
            return symbol.kind == Symbol::Kind::Variable;
    return false;
}

bool isAssignedAt(Tokens tokens, std::size_t index) {
    std::size_t next = index + 1;
    while (next < tokens.size() && (tokens[next].is('[') || tokens[next].is('.')))
        next = tokens[next].is('[') ? closingBracket(tokens, next) + 1 : next + 2;
    return (next < tokens.size() && isOneOf(tokens[next].text, "= += -= *= /= %= <<= >>= &= |= ^= ++ --")) ||
           (index > 0 && isOneOf(tokens[index - 1].text, "++ --"));
}

} // namespace shaderbake::glsl
