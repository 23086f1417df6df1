#include "glsl/demote_constants.h"

#include "base/strings.h"
#include "glsl/scopes.h"
#include "glsl/types.h"
#include "glsl/words.h"

#include <algorithm>
#include <unordered_set>

namespace shaderbake::glsl {
namespace {

/// From a `const` to the end of what it qualifies.
struct ConstRange {
    std::size_t first, end;
    bool isParameter;
};

std::vector<ConstRange> findConstRanges(Tokens code) {
    std::vector<ConstRange> ranges;
    for (std::size_t first = 0; first < code.size(); ++first) {
        if (!code[first].is("const"))
            continue;
        std::size_t end = first + 1, firstComma = SIZE_MAX;
        for (int depth = 0; end < code.size() && !code[end].is(';') && (depth += bracketStep(code[end])) >= 0; ++end)
            if (depth == 0 && code[end].is(','))
                firstComma = std::min(firstComma, end);
        const bool isParameter = end < code.size() && code[end].is(')');
        ranges.push_back({first, isParameter ? std::min(end, firstComma) : end, isParameter});
        first = ranges.back().end;
    }
    return ranges;
}

bool callsUnfoldedBuiltin(Tokens code, std::size_t index) {
    const std::string_view name = code[index].text;
    return code[index].isIdentifier() && index + 1 < code.size() && code[index + 1].is('(') &&
           (name.starts_with("pack") || name.starts_with("unpack") ||
            isOneOf(name, "transpose inverse determinant matrixCompMult fma sinh cosh tanh asinh acosh atanh ldexp "
                          "bitfieldExtract bitfieldInsert bitfieldReverse bitCount findLSB findMSB floatBitsToInt "
                          "floatBitsToUint intBitsToFloat uintBitsToFloat"));
}

/// Whether a word that the code does not declare may stand in a constant declaration.
bool isConstantWord(Tokens code, std::size_t index) {
    const std::string_view word = code[index].text;
    return (index + 1 < code.size() && code[index + 1].is('(')) || isQualifier(word) || ValueType::parse(word) ||
           isOneOf(word, "true false gl_WorkGroupSize") || word.starts_with("gl_Max");
}

using SymbolSet = std::unordered_set<const Symbol*>;

void addDeclared(const Names& names, ConstRange range, SymbolSet& symbols) {
    for (std::size_t i = range.first; i < range.end; ++i)
        if (const Symbol* symbol = names.symbolAt(i); symbol && symbol->token == i)
            symbols.insert(symbol);
}

template <typename Test>
bool anyIndex(ConstRange range, Test test) {
    for (std::size_t i = range.first; i < range.end; ++i)
        if (test(i))
            return true;
    return false;
}

} // namespace

bool demoteUnfoldedConstants(std::span<Token> code, ConstantScopes scopes) {
    std::vector<ConstRange> ranges = findConstRanges(code);
    std::erase_if(ranges, [](const ConstRange& range) { return range.isParameter; });
    const auto isUnfolded = [&](std::size_t i) { return callsUnfoldedBuiltin(code, i); };
    if (std::ranges::none_of(ranges, [&](const ConstRange& range) { return anyIndex(range, isUnfolded); }))
        return false;

    const Names names = resolveNames(code);
    SymbolSet constants, demoted;
    for (const ConstRange& range : ranges) {
        const auto isRuntimeValue = [&](std::size_t i) {
            const Symbol* symbol = names.symbolAt(i);
            return symbol ? symbol->token < range.first && symbol->kind != Symbol::Kind::Struct &&
                                !constants.contains(symbol)
                          : names.isUndeclared(i) && !isConstantWord(code, i);
        };
        // It is the author's fault, and stays for the compiler to report.
        if (anyIndex(range, isRuntimeValue))
            continue;
        addDeclared(names, range, constants);
        const bool isLocal = anyIndex(range, [&](std::size_t i) {
            const Symbol* symbol = names.symbolAt(i);
            return symbol && symbol->token == i && symbol->depth > 0;
        });
        const bool needsFolding = anyIndex(range, [&](std::size_t i) {
            return names.isUndeclared(i) ? isUnfolded(i) : demoted.contains(names.symbolAt(i));
        });
        if (needsFolding && (!isLocal || scopes == ConstantScopes::GlobalAndLocal)) {
            addDeclared(names, range, demoted);
            code[range.first].erase();
        }
    }
    return !demoted.empty();
}

void demoteConstantsOfParameters(std::span<Token> code) {
    const std::vector<ConstRange> ranges = findConstRanges(code);
    if (std::ranges::none_of(ranges, &ConstRange::isParameter))
        return;
    const Names names = resolveNames(code);
    SymbolSet runtimeValues;
    for (const ConstRange& range : ranges) {
        if (range.isParameter) {
            addDeclared(names, range, runtimeValues);
        } else if (anyIndex(range, [&](std::size_t i) { return runtimeValues.contains(names.symbolAt(i)); })) {
            addDeclared(names, range, runtimeValues);
            code[range.first].erase();
        }
    }
}

} // namespace shaderbake::glsl
