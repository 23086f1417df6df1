#include "glsl/unit.h"

#include "base/strings.h"
#include "glsl/declarations.h"
#include "glsl/implicit_arrays.h"
#include "glsl/legibility.h"
#include "glsl/modernize.h"
#include "glsl/reachability.h"
#include "glsl/struct_samplers.h"
#include "glsl/writes.h"

#include <algorithm>
#include <unordered_set>

namespace shaderbake::glsl {
namespace {

using NameSet = std::unordered_set<std::string_view>;

/// Declarations are out of the code by now, so what refers to them is undeclared.
struct Usage {
    NameSet mentioned, reached, invariant;
    std::optional<Token> main;
    bool writesPosition = false;

    explicit Usage(Tokens code) {
        const Names names = resolveNames(code);
        const std::vector<bool> isReachable = findReachable(code, names);
        bool inInvariantStatement = false;
        for (std::size_t i = 0; i < code.size(); ++i) {
            inInvariantStatement = (inInvariantStatement && !code[i].is(';')) || code[i].is("invariant");
            if (!names.isUndeclared(i))
                continue;
            mentioned.insert(code[i].text);
            if (inInvariantStatement)
                invariant.insert(code[i].text);
            else if (isReachable[i])
                reached.insert(code[i].text);
            if (code[i].is("gl_Position") && isReachable[i] && mayBeWrittenAt(code, names, i))
                writesPosition = true;
        }
        if (const Function* function = findNamed(names.functions, "main"))
            main = code[function->nameToken];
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
              .invariantAll = preprocessed.invariantAll,
              .code = std::move(preprocessed.tokens),
              .spellings = std::move(preprocessed.spellings)};
    if (!isLegible(unit.code, source, diagnostics))
        return unit;
    OriginalNames originals = freeReservedNames(unit, options.source);
    modernizeBuiltins(unit);
    const StandIns standIns = replaceFixedFunction(unit, options);
    if (options.dialect.vulkan)
        hoistStructSamplers(unit, originals);
    if (options.dialect.version.es)
        spellImplicitSizes(unit.code, unit.spellings);
    liftDeclarations(unit, {source, originals, standIns, options}, diagnostics);
    declareLegacyOutputs(unit, source, diagnostics);

    const Usage usage(unit.code);
    if (unit.stage == Stage::Vertex && usage.main && !usage.writesPosition)
        unit.io.mainWithoutPosition = usage.main->originIn(source);
    for (const Declaration& declaration : unit.declarations) {
        for (Variable& variable :
             std::span(unit.io.variables).subspan(declaration.firstVariable, declaration.variableCount)) {
            variable.stage = unit.stage;
            variable.mentioned = isNamedIn(usage.mentioned, declaration);
            variable.reached = isNamedIn(usage.reached, declaration);
            variable.isInvariant = variable.isInvariant || usage.invariant.contains(declaration.name.text) ||
                                   (unit.invariantAll && variable.kind == Variable::Kind::Output);
        }
    }
    return unit;
}

} // namespace shaderbake::glsl
