#include "glsl/implicit_arrays.h"

#include "base/limits.h"
#include "base/strings.h"
#include "glsl/items.h"

#include <algorithm>
#include <set>

namespace shaderbake::glsl {
namespace {

/// At file scope, all declarations of a name are of one variable.
bool isSameVariable(const Symbol& a, const Symbol& b) {
    return &a == &b || (a.depth == 0 && b.depth == 0 && a.kind == b.kind && a.name == b.name);
}

bool hasEmptyBrackets(Tokens code, std::size_t name) {
    return name + 3 < code.size() && code[name + 1].is('[') && code[name + 2].is(']') &&
           isOneOf(code[name + 3].text, "; ,");
}

} // namespace

ImplicitArrays::ImplicitArrays(Tokens code) : code_(code), names_(resolveNames(code)) {
    for (const Tokens item : splitItems(code))
        scope_.read(item);
}

ImplicitSize ImplicitArrays::sizeOf(std::string_view name, std::size_t dimension) {
    const auto symbol = std::ranges::find_if(names_.symbols, [&](const Symbol& each) {
        return each.depth == 0 && each.kind == Symbol::Kind::Variable && each.name == name;
    });
    return symbol == names_.symbols.end() ? ImplicitSize{} : sizeOf(*symbol, dimension);
}

ImplicitSize ImplicitArrays::sizeOf(const Symbol& symbol, std::size_t dimension) {
    constexpr auto tooLong = static_cast<std::int64_t>(limits::arrayLength) + 1;
    const auto lengthOf = [&](std::int64_t count) {
        return static_cast<std::uint32_t>(std::clamp<std::int64_t>(count, 1, tooLong));
    };
    ImplicitSize size;
    for (std::size_t i = symbol.token + 1; i < code_.size(); ++i) {
        const Symbol* named = names_.symbolAt(i);
        if (!named || !isSameVariable(*named, symbol))
            continue;
        const auto opensSubscript = [&](std::size_t at) { return at < code_.size() && code_[at].is('['); };
        std::size_t open = i + 1;
        for (std::size_t outer = 0; outer < dimension && opensSubscript(open); ++outer)
            open = closingBracket(code_, open) + 1;
        const std::size_t close = opensSubscript(open) ? closingBracket(code_, open) : code_.size();
        if (close == code_.size() || close == open + 1)
            continue;
        const auto value = valueBetween(open, close);
        if (value && named->token == i)
            return {lengthOf(*value), true};
        if (value)
            size.length = std::max(size.length, lengthOf(*value + 1));
        else if (!size.variableIndex)
            size.variableIndex = code_[open + 1];
    }
    return size;
}

std::optional<std::int64_t> ImplicitArrays::valueBetween(std::size_t open, std::size_t close) {
    std::vector<Token> expression;
    return appendResolved(open + 1, close, 0, expression) ? scope_.integerValue(expression) : std::nullopt;
}

/// Puts its initialiser in place of each local constant, since a FileScope knows only global ones. False if the
/// expression names any other local.
bool ImplicitArrays::appendResolved(std::size_t begin, std::size_t end, std::size_t depth,
                                    std::vector<Token>& expression) const {
    for (std::size_t i = begin; i < end; ++i) {
        const Symbol* symbol = names_.symbolAt(i);
        if (!symbol || symbol->depth == 0) {
            expression.push_back(code_[i]);
            continue;
        }
        bool isConstant = false;
        for (std::size_t at = symbol->token; at > 0 && !isOneOf(code_[at - 1].text, "; { }"); --at)
            isConstant = isConstant || code_[at - 1].is("const");
        const std::size_t first = symbol->token + 2;
        if (!isConstant || first > code_.size() || !code_[first - 1].is('=') || depth > limits::nesting ||
            expression.size() > limits::conditionTokens)
            return false;
        std::size_t last = first;
        while (last < code_.size() && !isOneOf(code_[last].text, ", ;"))
            last = (bracketStep(code_[last]) > 0 ? closingBracket(code_, last) : last) + 1;
        expression.push_back({.text = "(", .kind = TokenKind::Punctuation});
        if (!appendResolved(first, std::min(last, code_.size()), depth + 1, expression))
            return false;
        expression.push_back({.text = ")", .kind = TokenKind::Punctuation});
    }
    return true;
}

void spellImplicitSizes(std::vector<Token>& code, Spellings& spellings) {
    bool hasAny = false;
    for (std::size_t i = 0; i < code.size() && !hasAny; ++i)
        hasAny = hasEmptyBrackets(code, i);
    if (!hasAny)
        return;
    ImplicitArrays arrays(code);
    // By the index of the token that each follows.
    std::map<std::size_t, std::uint32_t> lengths;
    std::set<std::size_t> dropped;
    for (const Symbol& symbol : arrays.names().symbols) {
        const std::size_t name = symbol.token;
        if (symbol.kind != Symbol::Kind::Variable || symbol.isInterface || !hasEmptyBrackets(code, name))
            continue;
        const ImplicitSize size = arrays.sizeOf(symbol);
        if (size.variableIndex)
            continue;
        lengths[name + 1] = size.length;
        for (const Symbol& later : arrays.names().symbols) {
            if (later.token <= name || !isSameVariable(later, symbol))
                continue;
            // GLSL ES has no redeclaration either. One that is a statement of its own can go.
            const std::size_t end = closingBracket(code, later.token + 1) + 1;
            if (end < code.size() && code[end].is(';') && isOneOf(code[later.token - 2].text, "; }"))
                for (std::size_t i = later.token - 1; i <= end; ++i)
                    dropped.insert(i);
        }
    }
    std::vector<Token> result;
    for (std::size_t i = 0; i < code.size(); ++i) {
        if (dropped.contains(i))
            continue;
        result.push_back(code[i]);
        if (const auto length = lengths.find(i); length != lengths.end())
            spellings.append(result, std::to_string(length->second), code[i]);
    }
    code = std::move(result);
}

} // namespace shaderbake::glsl
