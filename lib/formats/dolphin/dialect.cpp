#include "formats/dolphin/dialect.h"

#include "base/strings.h"
#include "formats/dolphin/codes.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::dolphin {
namespace {

/// The macros that dialect A defines for the shader's properties.
std::set<std::string, std::less<>> layerMacros(const Json* description) {
    std::set<std::string, std::less<>> macros;
    if (const Json* properties = description ? description->find("properties") : nullptr)
        for (const Json& property : properties->items)
            if (const Json* name = property.find("code_name"))
                macros.insert({name->text + "_UNIT", name->text + "_COORD"});
    return macros;
}

} // namespace

DialectSign findDialect(const ShaderCode& code, const Json* description) {
    const auto signAt = [&](Dialect dialect, const glsl::Token& token) {
        return DialectSign{dialect, code.origin(token), fmt::format("'{}'", token.text)};
    };
    const auto layers = layerMacros(description);
    const bool hasEntry = code.words.contains(entryName);
    for (std::size_t i = 0; i < code.tokens.size(); ++i) {
        const glsl::Token& token = code.tokens[i];
        if (!hasEntry && isOneOf(token.text, "process_fragment process_vertex DolphinFragmentInput"))
            return signAt(Dialect::D, token);
        if (code.words.contains("samp") && code.names.isUndeclared(i) && layers.contains(token.text))
            return signAt(Dialect::A, token);
    }
    return {code.words.contains("CustomShaderOutput") && !code.declared.contains("CustomShaderOutput") ? Dialect::C
                                                                                                       : Dialect::B};
}

void reportOtherDialect(const DialectSign& sign, Diagnostics& diagnostics) {
    const bool isOlder = sign.dialect == Dialect::A;
    diagnostics
        .report(codes::otherDialect, sign.where,
                fmt::format("{} belongs to dialect {}: the shader is not checked or baked", sign.what,
                            isOlder ? "A (Dolphin of August 2023 to January 2024)" : "D (Dolphin since March 2026)"))
        .withHelp(isOlder ? "for later versions, write texture(samp_X, TEX_COORD0) for texture(samp[X_UNIT], X_COORD)"
                          : "shaderbake compiles shaders that define custom_main (dialects B and C)");
}

std::optional<Span> findEntryPoint(const ShaderCode& code, Diagnostics& diagnostics) {
    const std::string signature = "write 'vec4 custom_main(in CustomShaderData data)'";
    const auto& symbols = code.names.symbols;
    const auto entry = std::ranges::find(symbols, entryName, &glsl::Symbol::name);
    if (entry == symbols.end()) {
        // A macro may define it, or a syntax error hide it; the compiler can tell.
        if (const auto mention = std::ranges::find(code.tokens, entryName, &glsl::Token::text);
            mention != code.tokens.end())
            return code.origin(*mention);
        const auto& functions = code.names.functions;
        const Span where =
            functions.empty() ? Span{&code.file, 0, 0} : code.origin(code.tokens[functions.back().nameToken]);
        diagnostics.report(codes::entryPoint, where, "this shader has no function custom_main").withHelp(signature);
        return std::nullopt;
    }
    const Span where = code.origin(*entry);
    const glsl::Function* function = code.findFunction(entryName);
    if (entry->kind == glsl::Symbol::Kind::Function &&
        std::ranges::count(code.tokens, entryName, &glsl::Token::text) == 1) {
        const std::size_t after = glsl::closingBracket(code.tokens, entry->token + 1) + 1;
        if (after < code.tokens.size() && code.tokens[after].is(';')) {
            diagnostics.report(codes::entryPoint, where, "custom_main is declared, but has no body");
            return std::nullopt;
        }
    }
    if (!function || std::ranges::count(code.names.functions, entryName, &glsl::Function::name) > 1)
        return where;

    // Dolphin takes .xyz of a colour, so three components will do.
    const std::string parameters = glsl::parameterTypes(code.tokens, function->nameToken);
    const bool mayBeMacro = code.declared.contains(parameters);
    if (parameters != "CustomShaderData" && !mayBeMacro)
        diagnostics.report(codes::entryPoint, where, "custom_main must take one parameter, a CustomShaderData")
            .withHelp(signature);
    else if (glsl::isBuiltinType(entry->type) && !entry->type.ends_with("vec4") && !entry->type.ends_with("vec3"))
        diagnostics
            .report(codes::entryPoint, where,
                    fmt::format("custom_main must return vec4 or CustomShaderOutput, not {}", entry->type))
            .withHelp(signature);
    else
        return where;
    return std::nullopt;
}

} // namespace shaderbake::dolphin
