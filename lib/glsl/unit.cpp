#include "glsl/unit.h"

#include "base/strings.h"
#include "glsl/declarations.h"
#include "glsl/legibility.h"
#include "glsl/modernize.h"
#include "glsl/scopes.h"

#include <algorithm>
#include <unordered_set>

namespace shaderbake::glsl {
namespace {

using NameSet = std::unordered_set<std::string_view>;

/// Declarations are out of the code by now, so what refers to them is undeclared.
struct Usage {
    NameSet mentioned, reached;

    explicit Usage(Tokens code) {
        const Names names = resolveNames(code);
        std::unordered_multimap<std::string_view, const Function*> unvisited;
        std::vector<std::pair<std::size_t, std::size_t>> toVisit;
        std::size_t outside = 0;
        for (const Function& function : names.functions) {
            unvisited.emplace(function.name, &function);
            if (function.name == "main")
                toVisit.emplace_back(function.open, function.close);
            toVisit.emplace_back(outside, function.nameToken);
            outside = function.close;
        }
        toVisit.emplace_back(outside, code.size());
        while (!toVisit.empty()) {
            const auto [begin, end] = toVisit.back();
            toVisit.pop_back();
            for (std::size_t i = begin; i < end; ++i) {
                const Symbol* symbol = names.symbolAt(i);
                if (names.isUndeclared(i))
                    reached.insert(code[i].text);
                else if (symbol && symbol->kind == Symbol::Kind::Function && symbol->token != i)
                    while (const auto callee = unvisited.extract(symbol->name))
                        toVisit.emplace_back(callee.mapped()->open, callee.mapped()->close);
            }
        }
        for (std::size_t i = 0; i < code.size(); ++i)
            if (names.isUndeclared(i))
                mentioned.insert(code[i].text);
    }
};

bool isNamedIn(const NameSet& names, const Declaration& declaration) {
    if (!declaration.name.text.empty())
        return names.contains(declaration.name.text);
    const Tokens members = declaration.members;
    for (std::size_t i = 0; i + 1 < members.size(); ++i)
        if (isOneOf(members[i + 1].text, "; , [") && names.contains(members[i].text))
            return true;
    return false;
}

} // namespace

Unit analyze(Preprocessed preprocessed, const MappedText& source, const AnalysisOptions& options,
             Diagnostics& diagnostics) {
    Unit unit{.stage = options.stage,
              .dialect = options.dialect,
              .extensions = std::move(preprocessed.extensions),
              .code = std::move(preprocessed.tokens),
              .spellings = std::move(preprocessed.spellings)};
    if (!isLegible(unit.code, source, diagnostics))
        return unit;
    const OriginalNames originals = freeReservedNames(unit, options.source);
    modernizeBuiltins(unit);
    liftDeclarations(unit, {source, originals, options.mergeDuplicates}, diagnostics);
    declareLegacyOutputs(unit, source, diagnostics);

    const Usage usage(unit.code);
    for (const Declaration& declaration : unit.declarations) {
        for (Variable& variable :
             std::span(unit.variables).subspan(declaration.firstVariable, declaration.variableCount)) {
            variable.mentioned = isNamedIn(usage.mentioned, declaration);
            variable.reached = isNamedIn(usage.reached, declaration);
        }
    }
    return unit;
}

std::string leafIdentifier(std::string_view path) {
    std::string identifier;
    for (const char c : path)
        if (c != ']')
            identifier += isWordCharacter(c) ? c : '_';
    return identifier;
}

} // namespace shaderbake::glsl
