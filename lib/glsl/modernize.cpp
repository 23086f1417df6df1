#include "glsl/modernize.h"

#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/constant.h"
#include "glsl/scopes.h"
#include "glsl/types.h"
#include "glsl/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::glsl {
namespace {

/// A function whose parameters are all of one floating type replaces the built-in; any other adds an overload.
bool replacesBuiltin(Tokens code, const Symbol& function) {
    const std::string types = parameterTypes(code, function.token);
    const std::vector<std::string_view> each = split(types, ',');
    const auto first = ValueType::parse(each[0]);
    return first && first->scalar == Scalar::Float && std::ranges::count(each, each[0]) == std::ssize(each);
}

bool mustRename(const Unit& unit, const Symbol& symbol, Version source) {
    if (isLaterKeyword(symbol.name, unit.dialect))
        return true;
    if (symbol.kind == Symbol::Kind::Member || !isLaterFunction(symbol.name, unit.dialect.version))
        return false;
    return symbol.kind != Symbol::Kind::Function || !isLaterFunction(symbol.name, source) ||
           replacesBuiltin(unit.code, symbol);
}

std::size_t outputAt(Unit& unit, std::uint32_t location, const Token& use) {
    for (std::size_t i = 0; i < unit.declarations.size(); ++i) {
        Declaration& declaration = unit.declarations[i];
        const Variable* variable =
            declaration.variableCount > 0 ? &unit.io.variables[declaration.firstVariable] : nullptr;
        if (variable && variable->kind == Variable::Kind::Output && variable->type.spell() == "vec4" &&
            variable->location.value_or(0) == location) {
            // Code ahead of the author's declaration may use the built-in name.
            declaration.position = 0;
            return i;
        }
    }
    Token type = use, name = use;
    type.text = "vec4";
    name.text = unusedName(unit, use.is("gl_FragColor") ? "outFragColor" : fmt::format("outFragData{}", location));
    unit.declarations.push_back(
        {.firstVariable = unit.io.variables.size(), .variableCount = 1, .type = type, .name = name});
    unit.io.variables.push_back(
        {.kind = Variable::Kind::Output, .name = std::string(name.text), .type = {"vec4"}, .location = location});
    return unit.declarations.size() - 1;
}

} // namespace

std::string_view unusedName(Unit& unit, std::string wanted) {
    const auto isTaken = [&] {
        return std::ranges::find(unit.code, wanted, &Token::text) != unit.code.end() ||
               std::ranges::any_of(unit.declarations,
                                   [&](const Declaration& d) {
                                       return d.name.is(wanted) || d.type.is(wanted) ||
                                              std::ranges::find(d.members, wanted, &Token::text) != d.members.end();
                                   }) ||
               std::ranges::find(unit.io.variables, wanted, &Variable::alias) != unit.io.variables.end();
    };
    while (isTaken())
        wanted += '0';
    return unit.spellings.keep(std::move(wanted));
}

OriginalNames freeReservedNames(Unit& unit, Version source) {
    const Names names = resolveNames(unit.code);
    // Variables and functions are kept apart: `vec4 texture = texture(s, uv)` renames only the first.
    std::set<std::string_view> variables, functions, members;
    for (const Symbol& symbol : names.symbols)
        if (mustRename(unit, symbol, source))
            (symbol.kind == Symbol::Kind::Function ? functions
             : symbol.kind == Symbol::Kind::Member ? members
                                                   : variables)
                .insert(symbol.name);

    std::map<std::string_view, std::string_view> replacements;
    OriginalNames originals;
    for (const auto* group : {&variables, &functions, &members}) {
        for (const std::string_view name : *group) {
            if (!replacements.contains(name))
                originals[replacements[name] = unusedName(unit, std::string(name) + "_")] = name;
        }
    }
    for (std::size_t i = 0; i < unit.code.size() && !replacements.empty(); ++i) {
        const Symbol* symbol = names.symbolAt(i);
        const bool isMember = symbol ? symbol->kind == Symbol::Kind::Member : i > 0 && unit.code[i - 1].is('.');
        if (!symbol && !isMember)
            continue;
        if ((isMember                                 ? members
             : symbol->kind == Symbol::Kind::Function ? functions
                                                      : variables)
                .contains(unit.code[i].text))
            unit.code[i].text = replacements[unit.code[i].text];
    }
    return originals;
}

std::string modernLookup(std::string_view name) {
    const auto strip = [&](std::initializer_list<std::string_view> prefixes) {
        for (const std::string_view prefix : prefixes)
            if (name.starts_with(prefix))
                return name.remove_prefix(prefix.size()), prefix;
        return std::string_view{};
    };
    const std::string_view family = strip({"textureSize", "texture", "shadow", "texelFetch"});
    if (family.empty() || strip({"1DArray", "2DArray", "2DRect", "1D", "2D", "3D", "Cube"}).empty())
        return {};
    if (name.ends_with("EXT") || name.ends_with("ARB") || name.ends_with("OES"))
        name.remove_suffix(3);
    if (!name.empty() && !isOneOf(name, "Proj Lod Grad Offset ProjLod ProjGrad LodOffset GradOffset ProjOffset"))
        return {};
    return std::string(family == "shadow" ? "texture" : family).append(name);
}

void renameLookups(std::vector<Token>& code, Spellings& spellings, std::string (*rename)(std::string_view)) {
    std::set<std::string_view> authorsOwn;
    std::vector<std::size_t> pendingCloses;
    std::vector<Token> result;
    result.reserve(code.size());
    for (std::size_t i = 0; i < code.size(); ++i) {
        Token token = code[i];
        const bool called = token.isIdentifier() && i + 1 < code.size() && code[i + 1].is('(');
        if (std::string modern = called ? rename(token.text) : ""; !modern.empty()) {
            if (i > 0 && ValueType::parse(code[i - 1].text))
                authorsOwn.insert(token.text);
            if (!authorsOwn.contains(token.text)) {
                // The old shadow lookups give a vec4, the new a float.
                if (token.text.starts_with("shadow") && !token.text.ends_with("EXT")) {
                    spellings.append(result, token.spaceBefore ? " vec4(" : "vec4(", token);
                    token.spaceBefore = false;
                    pendingCloses.push_back(closingBracket(code, i + 1));
                }
                token.text = spellings.keep(std::move(modern));
            }
        }
        result.push_back(token);
        for (; !pendingCloses.empty() && pendingCloses.back() == i; pendingCloses.pop_back())
            result.push_back(token);
    }
    code = std::move(result);
}

void modernizeBuiltins(Unit& unit) {
    renameLookups(unit.code, unit.spellings, modernLookup);
    for (Token& token : unit.code)
        if (token.is("gl_FragDepthEXT"))
            token.text = "gl_FragDepth";
}

void declareLegacyOutputs(Unit& unit, const MappedText& source, Diagnostics& diagnostics) {
    constexpr std::int64_t mostOutputs = 32;
    if (unit.stage != Stage::Fragment)
        return;
    for (std::size_t i = 0; i < unit.code.size(); ++i) {
        const Token use = unit.code[i];
        if (!use.is("gl_FragColor") && !use.is("gl_FragData"))
            continue;
        std::int64_t location = 0;
        if (use.is("gl_FragData")) {
            const std::size_t close = closingBracket(unit.code, i + 1);
            const Tokens subscript =
                close > i + 1 && close < unit.code.size() ? Tokens(unit.code).subspan(i + 2, close - i - 2) : Tokens{};
            location =
                evaluate(subscript, [](std::string_view) { return std::nullopt; }).value.value_or(Constant{-1}).integer;
            if (location < 0 || location >= mostOutputs) {
                diagnostics.report(codes::declaration, use.originIn(source),
                                   "gl_FragData needs a literal index from 0 to 31");
                unit.faultyTokens.push_back(use);
                continue;
            }
            for (std::size_t blank = i + 1; blank <= close; ++blank)
                unit.code[blank].erase();
        }
        const Declaration& output = unit.declarations[outputAt(unit, static_cast<std::uint32_t>(location), use)];
        if (Variable& variable = unit.io.variables[output.firstVariable]; !variable.where.file)
            variable.where = use.originIn(source);
        unit.code[i].text = output.name.text;
    }
    std::ranges::stable_sort(unit.declarations, {}, &Declaration::position);
}

} // namespace shaderbake::glsl
